//! `nemesis admin`, as a teacher uses it.

use super::*;
use crate::harness::{Database, nemesis};

#[tokio::test]
async fn a_contest_is_hosted_from_the_command_line() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let folder = db.folder.path();
    let run = |token: &str, line: &str| {
        let mut command = nemesis();
        command.current_dir(folder).env("NEMESIS_URL", &node.url).env("NEMESIS_ADMIN_TOKEN", token);
        let output = command.arg("admin").args(line.split(' ')).output().unwrap();
        let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        if output.status.success() { Ok(out) } else { Err(error) }
    };
    let json = |token: &str, line: &str| -> Value {
        serde_json::from_str(&run(token, &format!("{line} --json")).unwrap()).unwrap()
    };
    let root = node.admin().token.unwrap();
    assert_eq!(json(&root, "registration closed")["registration_open"], false);
    let token = json(&root, "add-player a/b?")["token"].as_str().unwrap().to_owned();
    assert!(run(&token, "players").unwrap_err().contains("needs the role organiser"));
    assert_eq!(json(&root, "role a/b? organiser")["role"], "organiser");

    std::fs::write(folder.join("spec.json"), small("lru", 12).to_string()).unwrap();
    std::fs::write(folder.join("class.csv"), "Student\none\ntwo\n").unwrap();
    assert_eq!(json(&token, "challenge create own --spec spec.json --min-offline 2.5")["min_offline"], 2.5);
    assert_eq!(json(&token, "challenge edit own --name Own")["name"], "Own");
    let made = json(
        &token,
        "tournament create cup --challenges own,beat-lru --ends +2d --freeze +1d --invitation-only",
    );
    assert!(made["status"] == "running" && made["freeze_at"].is_string() && made["invitation_only"] == true);
    assert_eq!(json(&token, "tournament edit cup --no-freeze")["freeze_at"], Value::Null);
    run(&token, "enrol class.csv --tournament cup --output tokens.csv").unwrap();
    assert!(
        run(&token, "enrol class.csv --renew --output tokens.csv").unwrap_err().contains("cannot create")
    );

    let tokens = std::fs::read_to_string(folder.join("tokens.csv")).unwrap();
    let two = Client::new(&node.url, tokens.lines().nth(2).unwrap().split(',').nth(1));
    let game = play(&two, in_cup("own"), cycle(6)).await;
    let table =
        "rank  player    points  matches\n   1  two     100.0000        1\n   2  one       0.0000        0\n";
    assert_eq!(run(&token, "tournament standings cup").unwrap(), table);
    assert!(
        run(&token, "tournament standings cup --csv").unwrap().contains("\n1,two,100.0,1,100.0,1.5,0.0,\n")
    );
    assert_eq!(json(&token, &format!("void {}", game["id"]))["voided"], true);
    assert_eq!(json(&token, "tournament disqualify cup two --reason copied")["disqualified"], true);
    assert!(json(&token, "tournament extend cup one --ends +3d")["ends_at"].is_string());
    assert_eq!(json(&token, "tournament extend cup one --revoke")["ends_at"], Value::Null);
    assert_eq!(
        json(&token, "tournament edit cup --private --targets own=1.5")["targets"],
        json!({"own": 1.5})
    );
    assert_eq!(json(&token, "tournament drop cup beat-lru")["challenges"], json!(["own"]));
    assert_eq!(json(&token, "edit-player one --name Öne --student-id 7")["name"], "Öne");
    assert_eq!(json(&token, "find-player one")[0]["student_id"], "7");
    assert!(run(&token, "erase-player Öne").unwrap_err().contains("--yes"));
    run(&token, "erase-player Öne --yes").unwrap();
    assert_eq!(json(&root, "prune --before -30d")["matches"], 0);
    run(&token, "revoke-token two").unwrap();
    assert_eq!(two.get("/v1/me").await.status, 401);
    assert_eq!(json(&token, "tournament edit cup --ends now")["status"], "finished");
    assert!(run(&token, "audit --tournament cup").unwrap().contains("copied"));
    assert_eq!(json(&token, "tournament edit cup --archived")["archived"], true);
    run(&token, "tournament delete cup --yes").unwrap();
    run(&token, "challenge delete own --yes").unwrap();
}
