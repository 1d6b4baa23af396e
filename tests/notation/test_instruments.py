import pytest

from omrnet.notation.instruments import instrument_of

NAMES = {  # by General MIDI program and semitones
    (73, 0): "Flute; 2 Flauti; Große Flöte; Flûtes; Flauta; Fl. 1; Flute in C; Flauti I e II; Fl. a 2",
    (73, -5): "Alto Flute; Flauto contralto; Altflöte; Flûte en sol; Flauta en Sol; A. Fl.; Flute in G",
    (73, -12): "Bass Flute; Bassflöte; Flauta baixo",
    (72, 12): "Piccolo; Picc.; Ottavino; Flauto piccolo; Kleine Flöte; Petite Flûte; Flautín; Flautim; Kl. Fl.",
    (72, 13): "Piccolo in D♭; Db Piccolo",
    (74, 0): "Alto Recorder; Altblockflöte; Flauto dolce; Flûte à bec",
    (74, 12): "Soprano Recorder; Sopranblockflöte",
    (68, 0): "Oboe; Oboi; Hoboen; Hautbois; Oboé; Ob.; Hb.",
    (68, -3): "Oboe d'amore; Hautbois d'amour",
    (69, -7): "English Horn; Cor anglais; Corno inglese; Englischhorn; Corne inglês; Eng. Hn.; E. H.; C. A.; C. ingl.",
    (71, -2): "Clarinet; B♭ Clarinet; Klarinette in B; B-Klarinette; Clarinetti in Si♭; Clarinette en si bémol; "
    "Clarinete em Sib; Cl. in Sib; Bb Cl. 2; Klar. (B); 1st B-flat Clarinet; Clarinetto in Si; Clarinets in B b",
    (71, -3): "Clarinetto in La; Clarinet in A; A Clarinet; Clarinete em Lá; Cl. (A); Klarinetten in A.; Cl. (La) 1",
    (71, 0): "Clarinetto in Do; Clarinette en Ut; C Clarinet; Clarinete em Dó",
    (71, 3): "E♭ Clarinet; Es-Klarinette; Clarinetto piccolo in Mib; Petite Clarinette; Requinto; Clarinet in E",
    (71, -7): "Basset Horn; Corno di bassetto; Bassetthorn; Cor de basset",
    (71, -9): "Alto Clarinet; Eb Alto Clarinet; A. Cl.; Altklarinette",
    (71, -14): "Bass Clarinet in Bb; Bassklarinette; Clarinette basse; Clarinete bajo; Clarone; B. Cl.; Bb Bass Cl.",
    (71, -15): "Bass Clarinet in A; Clarinetto basso in La",
    (71, -21): "Contra-alto Clarinet",
    (71, -26): "Contrabass Clarinet; Kontrabassklarinette; Cb. Cl.",
    (70, 0): "Bassoon; Fagotti; Fagott; Bassons; Fagote; Bsn.; Fg.",
    (70, -12): "Contrabassoon; Controfagotto; Kontrafagott; Contrebasson; Contrafagote; C. Bn.; Kfg.; Double Bassoon",
    (64, -2): "Soprano Sax; S. Sax.; Sopransaxophon; Saxofón soprano",
    (65, -9): "Alto Sax; A. Sax.; A.Sx. 1; Sassofono contralto; Altsaxophon in Es; Saxophone alto; Eb Alto; A Sax",
    (66, -14): "T. Sax.; T.Sax; Tenor Saxophone; Saxophone Ténor; Sax tenore; Tenorsaxophon; Saxofone tenor; Ten. Sax.",
    (67, -21): "Baritone Saxophone; Bari. Sax.; Bar. Sax.; B. Sx.; Saxophone baryton; Saxo barítono",
    (67, -26): "Bass Saxophone; Basssaxophon",
    (56, -2): "Trumpet; Bb Trumpet; Tromba in Sib; Trompete in B; Trompeta; Tpt. 1; Cornet; Cornet à pistons; "
    "Flugelhorn; Flügelhorn in B; Fliscorno; Flicorno soprano; Bugle; Trp.",
    (56, 0): "C Trumpet; Trumpets in C; Trompette en Ut; Trombe in Do; C Tpt.",
    (56, 2): "Trombe in D; Trombe in Re; Trompeten in D; Clarini in D; Trompete em Ré",
    (56, 3): "Trumpet in E-flat; Trompete in Es; Soprano Cornet; Eb Cornet",
    (56, 4): "Trumpet in E; Tromba in Mi",
    (56, 5): "Trumpet in F; Trompettes en Fa",
    (56, 9): "Piccolo Trumpet in A",
    (56, -14): "Bass Trumpet; Basstrompete in B",
    (60, -7): "Horn; French Horn; F Horn; Corni in Fa; Hörner in F; Cors en fa; Trompa; Trompas em Fá; Hn. 1; Cor.; "
    "Corni I e II; Cor à pistons; Mellophone",
    (60, -9): "Horn in Es; Corni in Mi bemolle; Cor en Mi♭; Tenor Horn; Althorn; Eb Horn",
    (60, -10): "Corni in D; Corno in Re",
    (60, -12): "Horn in C; Corni in Do",
    (60, -2): "Horn in B♭ alto",
    (60, -14): "Corni in Sib basso; Horn in B basso",
    (57, 0): "Trombone; Tromboni; Posaune; Bassposaune; Trombón; Tbn.; Bass Trombone; Trombone in Bb; Alto Trombone",
    (58, 0): "Tuba; Tuba in Eb; Basstuba; Euphonium; Bombardino; Baritone B.C.; Sousaphone",
    (47, 0): "Timpani in D, A; Pauken; Timbales; Tímpanos",
    (9, 24): "Glockenspiel; Campanelli",
    (13, 12): "Xylophone; Xilofono",
    (8, 12): "Celesta",
    (40, 0): "Violino II; Violon; Violín; Violine; Vln. 1; Viol. I",
    (41, 0): "Viola; Viole; Bratsche; Vla.",
    (42, 0): "Violoncello; Violoncelle; Violonchelo; Violoncelo; Vc.; Violoncello e Basso",
    (43, -12): "Double Bass; Contrabbasso; Kontrabass; Contrebasse; Contrabajo; Contrabaixo; Cb.; Db.; D. B.; Kb.",
    (33, -12): "Bass Guitar; Electric Bass; Basse électrique; E-Bass; Bajo eléctrico",
    (24, -12): "Guitar; Chitarra; Violão; Electric Guitar",
    (52, 0): "Alto; Soprano; Tenor; Bass; Baritone; Singstimme; Voz; Canto",
    (0, 0): "; Piano; Pianoforte; Klavier; Bass Drum; Tenor Drums; Anything",
}  # fmt: skip


@pytest.mark.parametrize(("instrument", "names"), NAMES.items(), ids=str)
def test_the_instrument_of_a_name(instrument, names):
    found = {name: (instrument_of(name).program, instrument_of(name).semitones) for name in names.split("; ")}
    assert found == dict.fromkeys(found, instrument)


@pytest.mark.parametrize(
    ("name", "semitones"),
    [("Euphonium", -14), ("Baritone T.C.", -14), ("Tenorhorn", -14), ("Bb Trombone", -14), ("Trombone in C", 0),
     ("Eb Bass", -21), ("BBb Bass", -26), ("Tuba in Bb", -26), ("Baritone", 0)],
)  # fmt: skip
def test_low_brass_transposes_in_the_treble_clef(name, semitones):
    assert instrument_of(name, treble=True).semitones == semitones
    assert instrument_of(name).semitones == 0
