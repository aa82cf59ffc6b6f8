//! What a running tournament hides, on every route.

use super::*;
use crate::harness::{assert_verifies, column};

/// All that `viewer` can read of a match, with what tells one match from another taken out.
async fn everything(viewer: &Client, game: &str) -> String {
    let (mut socket, first) = viewer.greeted(&format!("{game}/watch?after=0")).await;
    let mut seen = vec![viewer.get(game).await.ok(), first.clone()];
    let listed = list(viewer, "/v1/matches?challenge=own").await;
    seen.extend(items(&listed).iter().filter(|listed| path_of(listed) == game).cloned());
    let mut export = viewer.export(game).await;
    seen.push(export["match"].take());
    let mut steps = Vec::new();
    while (first["status"] != "live" || first["served"] != steps.len())
        && let Ok(mut message) = socket.next().await
    {
        match message["steps"].as_array_mut() {
            Some(more) => steps.append(more),
            None => seen.push(message["match"].take()),
        }
    }
    for view in &mut seen {
        for field in ["id", "attempt", "seed_commitment", "created_at", "finished_at"] {
            view[field].take();
        }
    }
    let (csv, schedule) = (
        viewer.get(&format!("{game}/export?format=csv")).await,
        viewer.get(&format!("{game}/schedule")).await,
    );
    json!([seen, export, steps, list(viewer, &format!("{game}/steps")).await, csv.text, schedule.status])
        .to_string()
}

on_both! {
    async fn a_record_cannot_be_copied_while_its_tournament_runs(db) {
        let node = Node::start(&db);
        let admin = node.admin();
        challenge(&admin, "own", small("lru", 30), 2).await;
        cup(&admin, "gauntlet", &["own"], json!({})).await;
        let (leader, rival) = (entrant(&node, "leader").await, entrant(&node, "rival").await);
        let viewers = [rival, node.stranger(), organiser(&node, "other").await];
        let mut games = Vec::new();
        for body in [in_cup("own"), json!({"challenge": "own"})] {
            // Equal totals in the end, from other requests, costs along the way, and final caches.
            games = vec![leader.create_from(body.clone()).await, leader.create_from(body).await];
            for (step, batches) in [(1, [json!([0, 1, 2]), json!([2, 2, 2])]), (4, [json!([2, 2]), json!([1, 0])])] {
                for (game, requests) in games.iter().zip(batches) {
                    leader.submit(game, step, requests).await.ok();
                    if step > 1 {
                        assert_eq!(leader.finish(game).await["online"], 3);
                    }
                }
                for viewer in &viewers {
                    assert_eq!(everything(viewer, &games[0]).await, everything(viewer, &games[1]).await);
                }
            }
            assert_ne!(everything(&admin, &games[0]).await, everything(&admin, &games[1]).await);
        }
        assert_verifies(&leader.export(&games[0]).await);
        patch(&admin, CUP, json!({"ends_at": now()})).await.ok();
        assert_eq!(column(&list(&viewers[1], &format!("{}/steps", games[0])).await, "request"), json!([0, 1, 2, 2, 2]));
    }

    async fn leaderboard_matches_are_hidden_before_the_start(db) {
        let node = Node::start(&db);
        cup(&node.admin(), "gauntlet", &["beat-lru"], json!({"starts_at": "2998-01-01T00:00:00Z"})).await;
        let game = play(&entrant(&node, "keen").await, json!({"challenge": "beat-lru"}), cycle(2)).await;
        let requests = async || column(&list(&node.stranger(), &format!("{}/steps", path_of(&game))).await, "request");
        assert_eq!(requests().await, json!([null, null]));
        node.admin().post_text(&format!("{CUP}/cancel"), "").await.ok();
        assert_eq!(requests().await, json!([0, 1]));
    }

    async fn players_keep_their_clocks_in_a_freeze(db) {
        let node = Node::start(&db);
        cup(&node.admin(), "round_robin", &["beat-lru"], json!({"freeze_at": now()})).await;
        let bots = [entrant(&node, "a").await, entrant(&node, "b").await];
        let next = async |bot: &Client| bot.post_text(&format!("{CUP}/next?wait=30"), "").await.ok();
        let paired = tokio::join!(next(&bots[0]), next(&bots[1])).0;
        let adversary = &bots[usize::from(paired["seat"] != "adversary")];
        let turn = adversary.get(&format!("{}/turn", path_of(&paired["match"]))).await.ok();
        assert_eq!(turn["turn"]["clock"]["running"], "adversary");
    }

    async fn a_freeze_holds_on_every_route(db) {
        let node = Node::start(&db);
        let (admin, stranger) = (node.admin(), node.stranger());
        challenge(&admin, "own", small("lru", 12), 2).await;
        cup(&admin, "gauntlet", &["own"], json!({})).await;
        let (early, late) = (entrant(&node, "early").await, entrant(&node, "late").await);
        let before = play(&early, in_cup("own"), cycle(4)).await;
        tokio::time::sleep(std::time::Duration::from_millis(2)).await;
        patch(&admin, CUP, json!({"freeze_at": now()})).await.ok();
        let tables = async |viewer: &Client| {
            let mut seen = Vec::new();
            for path in ["standings", "standings?format=csv", "standings?around=late&limit=1", "entries"] {
                seen.push(viewer.get(&format!("{CUP}/{path}")).await.text);
            }
            (seen, list(viewer, "/v1/challenges/own/leaderboard").await)
        };
        let frozen = tables(&stranger).await;

        let [best, poor] = [play(&late, in_cup("own"), cycle(12)).await, play(&late, in_cup("own"), cycle(1)).await];
        for viewer in [&stranger, &early] {
            assert_eq!(everything(viewer, &path_of(&best)).await, everything(viewer, &path_of(&poor)).await);
            assert_eq!(column(&list(viewer, "/v1/matches?status=finished").await, "score"), json!([before["score"]]));
        }
        for viewer in [&stranger, &early, &late] {
            assert_eq!(tables(viewer).await, frozen);
        }
        early.get("/v1/audit?tournament=cup").await.refused(403, "not_the_organiser", "tournament");
        assert_eq!(items(&list(&late, "/v1/matches?status=finished").await).len(), 3);

        let standings = format!("{CUP}/standings");
        assert_eq!(list(&admin, &standings).await[0]["player"], "late");
        patch(&admin, CUP, json!({"ends_at": now()})).await.ok();
        assert_eq!(list(&stranger, &standings).await[0]["player"], "late");
        assert_eq!(stranger.get(&path_of(&best)).await.ok(), best);
    }
}
