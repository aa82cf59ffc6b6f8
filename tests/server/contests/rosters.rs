//! Class lists as course platforms, spreadsheets and people write them.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::harness::{Client, Database, Node, column, nemesis};

const MIRA_AND_TOMAS: &[&str] = &["Mira Arden", "Tomas Boyle"];
/// Files of `tests/inputs`, their students, and the lines that are skipped.
const FILES: [(&str, &[&str], &[u64]); 9] = [
    ("canvas.csv", &["Arden, Mira", "Boyle, Tomas"], &[2, 5]),
    ("brightspace.csv", &["marden", "tboyle"], &[]),
    ("github-classroom.csv", &["marden", "tboyle", "zcelik"], &[]),
    ("moodle-german.csv", &["Jonas Amsel", "Lena Amsel"], &[]),
    ("names.txt", &["Mira Arden", "Tomas Boyle", "Una Pike"], &[]),
    ("class.xlsx", MIRA_AND_TOMAS, &[]),
    ("class-with-cover.xlsx", MIRA_AND_TOMAS, &[]),
    ("class.xls", MIRA_AND_TOMAS, &[1]),
    ("class.ods", MIRA_AND_TOMAS, &[1]),
];

fn path(name: &str) -> String {
    format!("{}/tests/inputs/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn input(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
}

/// The names, and the lines that are skipped.
async fn preview(admin: &Client, query: &str, file: impl Into<reqwest::Body>) -> Value {
    let class = admin.post_text(&format!("/v1/roster?dry_run=true&{query}"), file).await.ok();
    json!([column(&class["items"], "name"), column(&class["skipped"], "line")])
}

#[tokio::test]
async fn a_line_of_marks_is_no_student() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let pasted = "First name;Last name\n-----;-----\nMira;Arden\nTomas;Boyle\n```\n";
    assert_eq!(preview(&node.admin(), "", pasted).await, json!([MIRA_AND_TOMAS, [2, 5]]));
}

#[tokio::test]
async fn exports_give_their_students_and_list_their_other_rows() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let admin = node.admin();
    for (name, students, skipped) in FILES {
        assert_eq!(preview(&admin, "", input(name)).await, json!([students, skipped]), "{name}");
    }
    let google = "Last Name,First Name,Email Address,Quiz\nDate,,,9/12/2026\nPoints,,,10\nClass average,,,8\n\
                  Arden,Mira,m@example.edu,9\nBoyle,Tomas,t@example.edu,7\n";
    let canvas = "Student;ID;SIS Login ID;Quiz\n;;;Manual Posting\n    Punkte insgesamt;;;10,00\n\
                  Mira Arden;1;ma;8,50\nTomas Boyle;2;tb;\nTest Student;3;x;\n";
    for (query, file, skipped) in [
        ("", google, &[2, 3, 4][..]),
        ("", canvas, &[2, 3, 6]),
        ("", "Prénom;Nom;Adresse de courriel\nMira;Arden;m@example.edu\nTomas;Boyle;t@example.edu\n", &[]),
        (
            "",
            "Nombre,Apellido(s),Rol\nMira,Arden,Estudiante\nUna,Pike,Profesor\nTomas,Boyle,Estudiante\n",
            &[3],
        ),
        (
            "",
            "Name;Vorname;Matrikelnummer\nArden;Mira;1\nBoyle;Tomas;2\nArden;Mira;1\n2 students in all\n",
            &[4, 5],
        ),
        ("", "Algorithms 101\n\nMira Arden\nTomas Boyle\n", &[1]),
        ("", "Mira Arden <m@example.edu>; Tomas Boyle <t@example.edu>", &[]),
        ("", "Mira Arden,m@example.edu\nTomas Boyle,t@example.edu\n", &[]),
        (
            "",
            "Last Name,First Name,Email,Quiz\nDatum,,,1.2.\nPunktzahl,,,10\nSchnitt,,,8\nArden,Mira,m@example.edu,9\n\
             Boyle,Tomas,t@example.edu,7\n",
            &[2, 3, 4],
        ),
        ("", "Mira Arden\nTomas Boyle\n2 students\n", &[3]),
        ("column=2,1", "Arden, Mira\nBoyle, Tomas\n", &[]),
        ("column=3,2", "Nr,Achternaam,Voornaam\n1,Arden,Mira\n2,Boyle,Tomas\n", &[1]),
        ("column=Voornaam,Achternaam", "Achternaam,Voornaam\nArden,Mira\nBoyle,Tomas\n", &[]),
        ("skip_rows=1", "Spieler\nMira Arden\nTomas Boyle\n", &[1]),
    ] {
        assert_eq!(preview(&admin, query, file).await, json!([MIRA_AND_TOMAS, skipped]), "{file}");
    }
    let blackboard = "\"Last Name\",\"First Name\",\"Username\",\"Student ID\"\nArden,Mira,marden,7\n\
                      Pike_PreviewUser,Una,upike_previewuser,\n";
    assert_eq!(preview(&admin, "", blackboard).await, json!([["marden"], [3]]));
    assert_eq!(preview(&admin, "", "m@example.edu\nm@example.org\n").await, json!([["m", "m 2"], []]));
    assert_eq!(column(&admin.get("/v1/players").await.ok()["items"], "name"), json!(["admin"]));
}

on_both! {
    async fn two_students_of_one_name_get_two_accounts(db) {
        let node = Node::start(&db);
        let admin = node.admin();
        let enrol = async |file: Vec<u8>| admin.post_text("/v1/roster", file).await.ok();
        let accounts = |class: &Value| json!([column(&class["items"], "name"), column(&class["items"], "account")]);
        assert_eq!(accounts(&enrol(input("section-a.csv")).await), json!([["Sam Ott"], ["new"]]));
        let second = enrol(input("section-b.csv")).await;
        assert_eq!(accounts(&second), json!([["Sam Ott 2", "Una Pike"], ["new", "new"]]));
        assert_eq!(second["items"][0]["email"], "sott2@example.edu");
        assert!(second["warnings"][0].as_str().unwrap().contains("so this one is \"Sam Ott 2\""));
        assert_eq!(accounts(&enrol(input("section-b.csv")).await), json!([["Sam Ott 2", "Una Pike"], ["kept", "kept"]]));
        let unsure = enrol("name\nSam Ott".into()).await;
        assert!(unsure["warnings"][0].as_str().unwrap().starts_with("no id or address confirms"));
        assert_eq!(admin.get("/v1/players").await.ok()["items"].as_array().unwrap().len(), 4);
    }
}

#[tokio::test]
async fn the_command_shows_a_dry_run() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let teacher = node.admin().post("/v1/players", json!({"name": "teacher"})).await.expect(201);
    crate::contests::patch(&node.admin(), "/v1/players/teacher", json!({"role": "organiser"})).await.ok();
    let mut command = nemesis();
    command.args(["admin", "--server", &node.url, "--token", teacher["token"].as_str().unwrap()]);
    let output = command.args(["enrol", &path("canvas.csv"), "--dry-run"]).output().unwrap();
    let (table, said) =
        (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    assert!(table.contains("\n   3  Arden, Mira   new      S01 "), "{table}{said}");
    assert!(said.contains("skipped line 5 as a test student: Student, Test, 199"), "{said}");
    assert_eq!(node.admin().get("/v1/players").await.ok()["items"].as_array().unwrap().len(), 2);
}

#[tokio::test]
async fn a_damaged_roster_is_read_or_refused() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let rounds = std::env::var("NEMESIS_FUZZ_ROUNDS").map_or(20, |rounds| rounds.parse().unwrap());
    let (admin, mut rng, mut refused) = (node.admin(), ChaCha8Rng::seed_from_u64(1), 0);
    for (name, ..) in FILES.iter().cycle().take(rounds * FILES.len()) {
        let mut file = input(name);
        for _ in 0..rng.random_range(1..5) {
            let (at, pieces) = (rng.random_range(0..file.len()), b"\n\",;\t#@<\0\xff");
            file[at] = pieces[rng.random_range(0..pieces.len())];
        }
        let query = ["", "&column=2,1", "&skip_rows=3"][rng.random_range(0..3)];
        let reply = admin.post_text(&format!("/v1/roster?dry_run=true{query}"), file.clone()).await;
        assert!(matches!(reply.status, 200 | 422), "\"{}\": {}", file.escape_ascii(), reply.text);
        refused += usize::from(reply.status == 422);
    }
    assert!(refused > rounds && refused < rounds * (FILES.len() - 1), "{refused} were refused");
}

#[tokio::test]
async fn a_roster_is_read_as_spreadsheets_save_it() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let admin = node.admin();
    let utf16 =
        "\u{feff}Name\tGroup\r\nZoë One\t1\r\nBot, Two\t2\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    for (query, file) in [
        ("", "name\nZoë One\n\"Bot, Two\"\n".as_bytes().to_vec()),
        ("", b"Class 7;;\r\n\r\nID;SURNAME;First_Name\r\n1;One; Zo\xeb\r\n;;\r\n2;Two;Bot,\r\n".to_vec()),
        ("", utf16.collect()),
        ("?encoding=macintosh", b"name;group\r\"Zo\x91\rOne\";1\rBot, Two;2\rTotal;3".to_vec()),
        ("?column=nom", "Nom;Name\nZoë  One;x\nBot, Two;y".into()),
    ] {
        let rows = admin.post_text(&format!("/v1/roster{query}"), file).await.ok();
        assert_eq!(column(&rows["items"], "name"), json!(["Zoë One", "Bot, Two"]));
    }
    admin.post_text("/v1/roster", &b"name\n\xc1\xee\xf2"[..]).await.refused(
        422,
        "invalid_roster",
        "`encoding`",
    );
    for (file, cause) in [
        ("name\nsame\nSAME", "lines 2 and 3"),
        ("name,email\n,a@example.edu", "line 2: name must not be empty"),
        ("name,group\nTwo, Bot,1\na,1\nb,1", "line 2 has more cells"),
        ("Arden, Mira\nBoyle, Tomas", "`column`"),
        ("Spieler\nMira Arden\nUna Pike", "could be a heading or a name"),
        ("name\n", "no names"),
        ("PK\x03\x04", "workbook"),
    ] {
        admin.post_text("/v1/roster", file).await.refused(422, "invalid_roster", cause);
    }
}
