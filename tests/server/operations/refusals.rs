//! The database says no, or holds something that it should not.

use futures_util::future::join_all;
use serde_json::json;

use super::{await_ready, gauntlet};
use crate::harness::{Database, Node, eventually, fails, nemesis, paging};

#[tokio::test]
async fn a_node_is_not_ready_while_the_disk_is_full() {
    let Some(db) = Database::postgres().await else { return };
    let node = Node::start(&db);
    let bot = node.player("bot").await;
    let game = bot.create(paging(2, "lru")).await;
    // As on a real full disk, rows can still be updated in place, but none can be added.
    db.execute(
        "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$; \
         CREATE TRIGGER no_room BEFORE INSERT ON changes FOR EACH ROW EXECUTE FUNCTION refuse()",
    )
    .await;
    bot.submit(&game, 1, json!([1])).await.refused(503, "database_unavailable", "again");
    node.stranger().get("/readyz").await.refused(503, "database_unavailable", "database");
    db.execute("DROP TRIGGER no_room ON changes").await;
    await_ready(&node, true).await;
    bot.submit(&game, 1, json!([1])).await.ok();
}

#[tokio::test]
async fn a_new_database_must_be_able_to_hold_every_name() {
    let Some(server) = Database::postgres().await else { return };
    let name = format!("latin_{:x}", rand::random::<u64>());
    server.execute(&format!("CREATE DATABASE {name} ENCODING LATIN1 LOCALE 'C' TEMPLATE template0")).await;
    let db = Database { url: format!("{}/{name}", server.url.rsplit_once('/').unwrap().0), ..server };
    fails(
        nemesis().args(["serve", "--listen", "127.0.0.1:0", "--database-url", &db.url]),
        "encoding is LATIN1",
    );

    // One that an earlier release has used still opens.
    let mut connection = <sqlx::PgConnection as sqlx::Connection>::connect(&db.url).await.unwrap();
    sqlx::migrate!("migrations/postgres").run_to(2, &mut connection).await.unwrap();
    let node = Node::start(&db);
    node.player("Zoë").await;
    let refusal = node.stranger().post("/v1/players", json!({"name": "Łukasz"})).await;
    assert!(refusal.refused(422, "invalid_text", "UTF8")["retry_after"].is_null());
}

#[tokio::test]
async fn simultaneous_starts_work_whatever_the_default_isolation() {
    let Some(db) = Database::postgres().await else { return };
    let name = db.url.rsplit('/').next().unwrap();
    db.execute(&format!("ALTER DATABASE {name} SET default_transaction_isolation = 'repeatable read'")).await;
    let nodes = [Node::start(&db), Node::start(&db)];
    let (attempt, entrants) = gauntlet(&nodes[0], 12).await;
    let spread: Vec<_> =
        entrants.iter().zip(nodes.iter().cycle()).map(|(entrant, node)| super::at(node, entrant)).collect();
    join_all(spread.iter().map(|entrant| entrant.create_from(attempt.clone()))).await;
}

#[test]
fn a_second_server_on_one_sqlite_file_is_refused() {
    let db = Database::sqlite();
    let mut first = Node::start(&db);
    fails(
        nemesis().args(["serve", "--listen", "127.0.0.1:0", "--database-url", &db.url]),
        "another nemesis server",
    );
    first.restart();
}

on_both! {
    async fn a_stray_row_fails_only_its_own_match_and_is_not_worth_retrying(db) {
        let node = Node::start(&db);
        let bot = node.player("bot").await;
        let mut games = Vec::new();
        for _ in 0..16 {
            games.push(bot.create(paging(2, "lru")).await);
        }
        db.execute("INSERT INTO changes SELECT match_id, served, revision + 1, step, stamp, progress, entries FROM changes WHERE match_id = 1").await;
        for step in 1..=5 {
            let replies = join_all(games.iter().enumerate().map(|(n, game)| bot.submit(game, if n == 0 { 1 } else { step }, json!([1])))).await;
            assert!(replies[0].refused(500, "internal_error", "log")["retry_after"].is_null());
            replies[1..].iter().for_each(|reply| drop(reply.ok()));
        }
    }

    async fn a_match_that_cannot_be_replayed_can_be_read_ended_and_voided(db) {
        let mut node = Node::start(&db);
        let (attempt, entrants) = gauntlet(&node, 3).await;
        let mut games = Vec::new();
        for entrant in &entrants {
            games.push(entrant.create_from(attempt.clone()).await);
            entrant.submit(games.last().unwrap(), 1, json!([0, 1, 2, 0])).await.ok();
        }
        // Another algorithm gives other totals, unreadable rows give nothing, and a third has no valid spec.
        db.execute(r#"UPDATE matches SET spec = REPLACE(spec, '"k":2', '"k":3') WHERE id = 1"#).await;
        db.execute("UPDATE changes SET entries = SUBSTR(entries, 1, 7) WHERE match_id = 2 AND LENGTH(entries) > 7").await;
        db.execute("UPDATE matches SET spec = '{}' WHERE id = 3").await;
        node.restart();
        for (entrant, game) in entrants.iter().zip(&games) {
            let shown = entrant.get(game).await.ok();
            assert_eq!((&shown["online"], &shown["state"]), (&json!(4), &json!(null)));
            entrant.submit(game, 5, json!([1])).await.refused(500, "match_damaged", "finished");
        }
        let ended = entrants[0].finish(&games[0]).await;
        assert_eq!((&ended["status"], &ended["ending"], &ended["online"]), (&json!("abandoned"), &json!("damaged"), &json!(4)));
        let voided = node.admin().post_text(&format!("{}/void", games[1]), "").await.ok();
        assert_eq!((&voided["voided"], &voided["ending"]), (&json!(true), &json!("damaged")));
        node.admin().post_text("/v1/tournaments/cup/cancel", "").await.ok();
        // The secret shows once a tournament is closed.
        eventually("it closes", async || node.admin().get("/v1/tournaments/cup").await.ok().get("seed").cloned()).await;
    }
}
