//! Leaderboards: the best match where there is no chance, and series where there is.

use futures_util::future::join_all;

use super::*;
use crate::harness::{column, eventually};

const BOARD: &str = "/v1/challenges/own/leaderboard";

async fn with_series(node: &Node, min_offline: u64) {
    challenge_with(
        &node.admin(),
        "own",
        small("random", 30),
        json!({"min_offline": min_offline, "series": 4}),
    )
    .await;
}

async fn recompute(node: &Node) {
    assert_eq!(node.admin().post_text("/v1/challenges/own/recompute", "").await.status, 204);
}

on_both! {
    async fn the_best_match_counts_and_all_who_reach_the_best_score_share_first_place(db) {
        let node = Node::start(&db);
        let (own, stranger) = (json!({"challenge": "own"}), node.stranger());
        challenge(&node.admin(), "own", small("lru", 12), 4).await;
        let (late, early) = (node.player("late").await, node.player("early").await);
        // Started first and finished last. Its last request ends it.
        let slow = late.create_from(own.clone()).await;
        let record = play(&early, own.clone(), cycle(12)).await;
        late.submit(&slow, 1, cycle(12)).await.ok();
        play(&early, own.clone(), cycle(3)).await;
        for (name, count) in [("=1+1", 2), ("b;@c", 6), ("Zoë", 4)] {
            play(&node.player(name).await, own.clone(), cycle(count)).await;
        }
        let board = list(&stranger, BOARD).await;
        assert_eq!(column(&board, "player"), json!(["early", "late", "b;@c", "Zoë", "=1+1"]));
        assert_eq!(column(&board, "score"), json!([12.0 / 7.0, 12.0 / 7.0, 1.5, 1.0, 0.5]));
        assert_eq!(column(&board, "rank"), json!([1, 1, 3, 4, 5]));
        assert_eq!((&board[0]["match"], &board[0]["matches"]), (&record["id"], &json!(2)));

        let page = stranger.get(&format!("{BOARD}?around=ZOË&limit=2")).await.ok();
        assert_eq!(column(&page["items"], "rank"), json!([3, 4]));
        let rest = stranger.get(&format!("{BOARD}?cursor={}", page["next"].as_str().unwrap())).await.ok();
        assert_eq!((&rest["items"], &rest["next"]), (&json!([board[4]]), &Value::Null));
        assert_eq!(list(&stranger, &format!("{BOARD}?around=late&limit=1")).await, json!([board[1]]));
        let csv = stranger.get(&format!("{BOARD}?format=csv")).await.text;
        assert!(csv.contains("\n3,b;'@c,1.5,") && csv.contains("\n5,'=1+1,0.5,"), "{csv}");

        recompute(&node).await;
        assert_eq!(list(&stranger, BOARD).await, board);
        let void = format!("{}/void", path_of(&record));
        late.post_text(&void, "").await.refused(403, "not_the_organiser", "challenge");
        assert_eq!(node.admin().post_text(&void, "").await.ok()["voided"], true);
        assert_eq!(column(&list(&stranger, BOARD).await, "player"), json!(["late", "b;@c", "Zoë", "early", "=1+1"]));
    }

    async fn a_series_is_short_of_its_missing_and_open_matches(db) {
        let node = Node::start(&db);
        with_series(&node, 5).await;
        let (weak, strong) = (node.player("weak").await, node.player("strong").await);
        let own = json!({"challenge": "own"});
        let games = join_all([20, 30, 30, 30].map(|count| play(&weak, own.clone(), cycle(count)))).await;
        let first = play(&strong, own.clone(), cycle(30)).await;
        let board = list(&weak, BOARD).await;
        assert_eq!((column(&board, "player"), column(&board, "provisional")), (json!(["weak", "strong"]), json!([false, true])));
        let sum = |field: &str| games.iter().map(|game| number(&game[field])).sum::<f64>();
        let mean = sum("online") / sum("offline");
        assert_eq!(board[0]["mean"], mean);
        assert_near(&board[0]["score"], mean);
        assert_near(&board[1]["score"], number(&first["score"]) / 4.0);
        assert_eq!(column(&list(&weak, "/v1/challenges/own/records").await, "score"), json!([board[0]["score"]]));

        let open = weak.create_from(own).await;
        weak.submit(&open, 1, cycle(29)).await.ok();
        let during = list(&weak, BOARD).await;
        assert_near(&during[0]["score"], mean * 4.0 / 5.0);
        recompute(&node).await;
        assert_eq!(list(&weak, BOARD).await, during);
        node.admin().post_text(&format!("{open}/void"), "").await.ok();
        assert_eq!(list(&weak, BOARD).await, board);
    }

    async fn empty_matches_do_not_keep_a_lucky_score(db) {
        let node = Node::start(&db);
        with_series(&node, 0).await;
        let (player, own) = (node.player("lucky").await, json!({"challenge": "own"}));
        let lucky = play(&player, own.clone(), cycle(30)).await;
        for _ in 0..3 {
            player.finish(&player.create_from(own.clone()).await).await;
        }
        assert_near(&list(&player, BOARD).await[0]["score"], number(&lucky["score"]) / 2.0);
    }

    async fn an_oblivious_sequence_scores_its_expected_cost_in_one_match(db) {
        let mut node = Node::start(&db);
        let blind = with(small("random", 4), json!({"model": "oblivious"}));
        assert_eq!(challenge_with(&node.admin(), "own", blind, json!({})).await["scoring"], "expected");
        let (player, own) = (node.player("player").await, json!({"challenge": "own"}));
        let game = player.create_from(own.clone()).await;
        player.submit(&game, 1, json!([0, 1, 2])).await.ok();
        assert_eq!(player.get(&game).await.ok().get("score"), None);
        node.kill();
        node.restart();
        // Page 2 has evicted page 0 half the time.
        player.submit(&game, 4, json!([0])).await.ok();
        let (over, board) = (player.get(&game).await.ok(), list(&player, BOARD).await);
        assert_eq!([&over["expected"], &over["score"], &board[0]["score"]], [3.5, 3.5 / 3.0, 3.5 / 3.0]);
        assert_eq!(board[0]["provisional"], false);
        assert_eq!(play(&player, own, json!([0, 1])).await["expected"], 2);
    }

    async fn a_match_of_a_series_cannot_stay_open_and_versions_are_rationed(db) {
        let node = Node::with_flags(&db, &["--pooled-match-seconds", "1"]);
        with_series(&node, 5).await;
        let player = node.player("player").await;
        let start = async |version: String| player.post("/v1/matches", json!({"challenge": "own", "version": version})).await;
        let (made, refused): (Vec<_>, Vec<_>) =
            join_all((0..6).map(|n| start(format!("v{n}")))).await.into_iter().partition(|reply| reply.status == 201);
        assert_eq!(made.len(), 3);
        assert!(number(&refused[0].refused(429, "too_many_versions", "versions-per-day")["retry_after"]) > 80_000.0);
        start(made[0].expect(201)["version"].as_str().unwrap().into()).await.expect(201);
        let counted = async || {
            let board = list(&player, BOARD).await;
            (items(&board).iter().map(|entry| number(&entry["matches"])).sum::<f64>() == 4.0).then_some(board)
        };
        assert_eq!(column(&eventually("all four count", counted).await, "unfinished"), json!([0, 0, 0]));
    }
}
