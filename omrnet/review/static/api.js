// Talking to the server. A failure becomes an Error with the server's one line.

export async function request(path, options) {
  const response = await fetch(`api/${path}`, options).catch(() => {
    throw new Error("The server does not answer. Your work is saved: start “omrnet serve” again.");
  });
  if (response.ok) return response;
  throw new Error((await response.json().catch(() => ({}))).error ?? "omrnet failed on that, which is a bug.");
}

export const get = async (path) => (await request(path)).json();

export async function post(path, content) {
  const headers = { "Content-Type": "application/json" };
  return (await request(path, { method: "POST", headers, body: JSON.stringify(content) })).json();
}

export const choices = await get("choices");
