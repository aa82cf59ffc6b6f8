//! Logs, metrics, backups, the move to Postgres, and `nemesis bot`.

use std::process::Command;

use serde_json::{Value, json};

use super::{at, metric};
use crate::harness::{
    Client, Database, Node, assert_verifies, eventually, fails, nemesis, paging, succeeds, with,
};

/// A player with a live match, and the match's export.
async fn populate(node: &Node) -> (Client, String, Value) {
    let bot = node.player("Zoë \"the\" bot\\").await;
    let game = bot.create(paging(3, "marking")).await;
    bot.submit(&game, 1, (0..500).map(|step| step * step % 7).collect()).await.ok();
    let export = bot.export(&game).await;
    (bot, game, export)
}

/// The token still works, the match is whole and goes on, and new rows get new numbers.
async fn assert_carries_on(db: &Database, (bot, game, export): &(Client, String, Value)) {
    let node = Node::start(db);
    let bot = at(&node, bot);
    assert_eq!(&bot.export(game).await, export);
    bot.submit(game, 501, json!([1, 5, 6])).await.ok();
    bot.finish(game).await;
    assert_verifies(&bot.export(game).await);
    assert_ne!(&node.player("newcomer").await.create(paging(2, "lru")).await, game);
}

#[tokio::test]
async fn sqlite_is_backed_up_while_it_serves() {
    let (db, backup) = (Database::sqlite(), Database::sqlite());
    let node = Node::start(&db);
    let before = populate(&node).await;
    let mut copy = nemesis();
    copy.args(["copy", "--from", &db.url, "--to", &backup.url]);
    succeeds(&mut copy);
    fails(&mut copy, "exists already");
    assert_carries_on(&backup, &before).await;
}

#[tokio::test]
async fn one_command_moves_sqlite_to_postgres() {
    let (db, Some(target)) = (Database::sqlite(), Database::postgres().await) else { return };
    let mut copy = nemesis();
    copy.args(["copy", "--from", &db.url, "--to", &target.url]);
    fails(&mut copy, "there is no SQLite database");
    let before = populate(&Node::start(&db)).await;
    // A server has been tried on the new database already.
    drop(Node::start(&target));
    assert!(String::from_utf8_lossy(&succeeds(&mut copy).stdout).contains("1  matches"));
    fails(&mut copy, "holds players or matches");
    assert_carries_on(&target, &before).await;
}

#[tokio::test]
async fn postgres_is_backed_up_and_restored_with_its_own_tools() {
    let (Some(db), Some(restored)) = (Database::postgres().await, Database::postgres().await) else { return };
    let node = Node::start(&db);
    let before = populate(&node).await;
    let dump = db.folder.path().join("nemesis.dump");
    succeeds(Command::new("pg_dump").args(["--format=custom", &db.url, "--file"]).arg(&dump));
    succeeds(Command::new("pg_restore").args(["--no-owner", "--dbname", &restored.url]).arg(&dump));
    assert_carries_on(&restored, &before).await;
}

#[tokio::test]
async fn json_logs_have_request_ids_and_no_tokens() {
    let db = Database::sqlite();
    let node = Node::with_flags(&db, &["--log-format", "json"]);
    let (bot, game, _) = populate(&node).await;
    let token = bot.token.clone().unwrap();
    let offer = format!("nemesis, bearer.{token}");
    node.stranger().connect(&format!("{game}/play"), &[("sec-websocket-protocol", &offer)]).await.unwrap();
    bot.get(&format!("/v1/matches/{token}?token={token}")).await;
    let id = bot.get(&game).await.headers["x-request-id"].to_str().unwrap().to_owned();

    let log = node.log();
    let lines: Vec<Value> = log.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let line = lines.iter().find(|line| line["span"]["request_id"] == id).unwrap();
    assert_eq!((&line["status"], &line["span"]["route"]), (&json!(200), &json!("/v1/matches/{id}")));
    assert!(!log.contains(&token));
    assert_eq!(metric(&node, "nemesis_steps_total").await, 500.0);
}

#[test]
fn a_server_that_cannot_start_says_why() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let serve = |listen: &str, url: &str, cause| {
        fails(nemesis().args(["serve", "--listen", listen, "--database-url", url]), cause)
    };
    serve(node.url.trim_start_matches("http://"), &format!("{}2", db.url), "--listen");
    serve("127.0.0.1:0", "mysql://nemesis", "postgres:// or sqlite://");
    serve("127.0.0.1:0", "sqlite::memory:", "lose matches");
    serve("127.0.0.1:0", &format!("{}/inside-a-file", db.url), "cannot open the SQLite database");
}

fn bot_command(node: &Node, adversary: &str) -> Command {
    let mut command = nemesis();
    command.args(["bot", "--json", "--server", &node.url, "--adversary", adversary]);
    command
}

#[tokio::test]
async fn hidden_coins_hold_marking_near_h_k_and_seen_ones_drive_it_to_k() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let file = db.folder.path().join("spec.json");
    let spar = |adversary, model, steps| {
        std::fs::write(
            &file,
            with(paging(8, "marking"), json!({"model": model, "steps": steps, "seed": 1})).to_string(),
        )
        .unwrap();
        let mut command = bot_command(&node, adversary);
        command.args(["--seed", "1", "--spec"]).arg(&file);
        command
    };
    let ratio = |mut command| {
        serde_json::from_slice::<Value>(&succeeds(&mut command).stdout).unwrap()["ratio"].as_f64().unwrap()
    };
    let harmonic: f64 = (1..=8).map(|n| 1.0 / f64::from(n)).sum();
    let oblivious = ratio(spar("uniform", "oblivious", 40_000));
    assert!((oblivious / harmonic - 1.0).abs() < 0.03, "{oblivious}");
    let adaptive = ratio(spar("cruel", "adaptive_offline", 1500));
    assert!(adaptive > 7.5, "{adaptive}");
    fails(&mut spar("cruel", "oblivious", 10), "withholds");
}

#[tokio::test]
async fn a_built_in_adversary_spars_with_a_remote_algorithm() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let algorithm = node.player("algorithm").await;
    let game = algorithm
        .create_from(json!({"spec": with(paging(1, "remote"), json!({"steps": 6})), "seat": "algorithm"}))
        .await;
    let mut command = bot_command(&node, "cruel");
    command.args(["--join", game.rsplit('/').next().unwrap()]);
    let sparring = std::thread::spawn(move || succeeds(&mut command));
    for step in 1..=6 {
        let due = async || {
            Some(algorithm.get(&format!("{game}/turn?wait=5")).await.ok())
                .filter(|now| !now["turn"].is_null())
        };
        let action = json!({"evicted": eventually("a request comes", due).await["match"]["state"]["cache"]});
        algorithm.post(&format!("{game}/actions"), json!({"step": step, "action": action})).await.ok();
    }
    assert_eq!(serde_json::from_slice::<Value>(&sparring.join().unwrap().stdout).unwrap()["online"], 6);
}

#[tokio::test]
async fn copy_reads_a_url_as_serve_does_and_touches_no_other_table() {
    let Some(target) = Database::postgres().await else { return };
    let folder = tempfile::tempdir().unwrap();
    let db = Database { url: format!("sqlite://{}/my%20class.db", folder.path().display()), folder };
    let before = populate(&Node::start(&db)).await;
    target.execute("CREATE TABLE theirs (id INT GENERATED BY DEFAULT AS IDENTITY (START 500))").await;
    succeeds(nemesis().args(["copy", "--from", &db.url, "--to", &target.url]));
    target.execute("INSERT INTO theirs DEFAULT VALUES").await;
    assert_eq!(target.count("SELECT CAST(id AS BIGINT) FROM theirs").await, 500);
    assert_carries_on(&target, &before).await;
    succeeds(nemesis().args(["copy", "--from", &db.url, "--to", &db.url.replace("class", "backup")]));
    assert!(db.folder.path().join("my backup.db").is_file());
}
