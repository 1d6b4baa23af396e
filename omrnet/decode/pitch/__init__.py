"""The pitch of each head, and its ties."""
