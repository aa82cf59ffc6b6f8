//! Open challenges and their records, drawn instances, the algorithm track, baselines and practice.

use super::*;
use crate::harness::{Database, assert_verifies, column, eventually};

const BOARD: &str = "/v1/challenges/own/leaderboard";

fn own() -> Value {
    json!({"challenge": "own"})
}

/// Serves the house's requests from a cache of two, and evicts the page in `slot`.
async fn serve(player: &Client, game: &str, slot: fn(&Value, &[Value]) -> usize) -> Value {
    loop {
        let now = player.get(&format!("{game}/turn")).await.ok();
        let (turn, cache) = (&now["turn"], items(&now["match"]["state"]["cache"]));
        if turn.is_null() {
            return now["match"].clone();
        }
        let full = cache.len() == 2 && !cache.contains(&turn["request"]);
        let evicted = Vec::from_iter(full.then(|| &cache[slot(&turn["request"], cache)]));
        player
            .post(&format!("{game}/actions"), json!({"step": turn["step"], "action": {"evicted": evicted}}))
            .await
            .ok();
    }
}

/// The slot of the page that a loop over three asks for next.
fn worst(request: &Value, cache: &[Value]) -> usize {
    usize::from(cache[1] == (request.as_u64().unwrap() + 1) % 3)
}

fn best(request: &Value, cache: &[Value]) -> usize {
    1 - worst(request, cache)
}

#[tokio::test]
async fn creating_a_challenge_tells_what_the_built_ins_score_and_what_is_wrong() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let (admin, mut count) = (node.admin(), 0);
    let paging = |game: Value| json!({"game": with(json!({"kind": "paging"}), game), "algorithm": "fifo", "steps": 300});
    let mut create = async |spec: Value, more: Value| {
        count += 1;
        challenge_with(&admin, &format!("c{count}"), spec, more).await
    };
    let solved = create(small("lru", 12), json!({"min_offline": 4})).await;
    assert_eq!([&solved["baselines"][0]["score"], &solved["best_score"]], [12.0 / 7.0; 2]);
    assert_eq!(column(&solved["warnings"], "code"), json!(["baseline_reaches_best"]));
    for (spec, more, codes) in [
        (small("lru", 12), json!({"min_offline": 12}), json!(["nothing_above_one"])),
        (paging(json!({"k": 3})), json!({}), json!(["baseline_near_bound"])),
        (paging(json!({"k": 3})), json!({"min_offline": 300}), json!(["no_baseline_above_one"])),
        (
            with(small("random", 12), json!({"model": "adaptive_online"})),
            json!({"series": 1, "min_offline": 0}),
            json!(["low_floor", "short_series"]),
        ),
    ] {
        let warnings = column(&create(spec, more).await["warnings"], "code");
        assert!(items(&codes).iter().all(|code| items(&warnings).contains(code)), "{warnings} lacks {codes}");
    }

    let form = json!({"slug": "wrong", "name": "Wrong", "spec": small("lru", 9)});
    for (more, code, cause) in [
        (json!({"track": "algorithm"}), "invalid_body", "needs an `adversary`"),
        (json!({"adversary": "cyclic"}), "invalid_body", "remote"),
        (json!({"adversary": "nobody", "spec": small("remote", 9)}), "unknown_name", "mixture"),
        (json!({"series": 5}), "invalid_body", "one match is enough"),
        (json!({"draw": [{"field": "game.size", "min": 1, "max": 2}]}), "invalid_spec", "names no field"),
    ] {
        admin.post("/v1/challenges", with(form.clone(), more)).await.refused(422, code, cause);
    }
    let listed =
        async |query: &str| column(&list(&admin, &format!("/v1/challenges?track={query}")).await, "slug");
    assert_eq!(items(&listed("algorithm").await).len(), 4);
    patch(&admin, "/v1/challenges/cache-mixture", json!({"archived": true})).await.ok();
    assert_eq!(
        [listed("algorithm").await, listed("algorithm&archived=true").await].map(|all| items(&all).len()),
        [3, 4]
    );
    assert_eq!(admin.get("/v1/challenges/markov-chain").await.ok()["archived"], true);
}

on_both! {
    async fn a_record_hides_its_moves_until_another_player_beats_it(db) {
        let node = Node::start(&db);
        challenge_with(&node.admin(), "own", small("lru", 12), json!({"track": "open", "min_offline": 7})).await;
        let (first, second, stranger) = (node.player("first").await, node.player("second").await, node.stranger());
        let hidden = async || column(&list(&stranger, "/v1/matches?challenge=own").await, "hidden");
        let early = play(&first, own(), cycle(4)).await;
        let record = play(&first, own(), cycle(8)).await;
        play(&second, own(), cycle(2)).await;
        play(&second, own(), cycle(8)).await;
        let live = second.create_from(own()).await;
        assert_eq!(hidden().await, json!(["moves", "moves", null, "moves", "moves"]));
        assert_eq!(stranger.export(&path_of(&record)).await["steps"][0], json!({"step": 1}));
        assert_eq!(column(&list(&stranger, BOARD).await, "rank"), json!([1, 2]));

        second.submit(&live, 1, cycle(12)).await.ok();
        assert_eq!(hidden().await, json!(["moves", "moves", "moves", null, null]));
        assert_verifies(&stranger.export(&path_of(&record)).await);
        let history = async || list(&stranger, "/v1/challenges/own/records").await;
        assert_eq!(column(&history().await, "score"), json!([12.0 / 7.0, 8.0 / 7.0, 4.0 / 7.0]));
        node.admin().post_text(&format!("{}/void", path_of(&record)), "").await.ok();
        assert_eq!(column(&history().await, "player"), json!(["second", "second", "first"]));
        assert_eq!(history().await[2]["match"], early["id"]);
    }

    async fn a_drawn_challenge_gives_each_match_its_own_instance_and_a_clock(db) {
        let node = Node::start(&db);
        let spec = json!({"game": {"kind": "weighted_paging", "k": 2, "weights": [1, 1, 1]}, "algorithm": "lru", "steps": 9});
        let more = json!({"draw": [{"field": "game.weights", "min": 10, "max": 1_000_000}], "clock": {"initial_ms": 1500}, "series": 2});
        assert_eq!(challenge_with(&node.admin(), "own", spec, more).await["track"], "open");
        let player = node.player("player").await;
        let quick = play(&player, own(), cycle(9)).await;
        let slow = player.create_from(own()).await;
        assert_eq!(player.submit(&slow, 1, cycle(3)).await.ok()["clock"]["running"], "adversary");
        let over = async || Some(player.get(&slow).await.ok()).filter(|game| game["status"] != "live");
        let slow = eventually("the clock runs out", over).await;
        assert_eq!([&slow["ending"], &slow["forfeited_by"]], ["timeout", "adversary"]);
        assert_ne!(quick["spec"]["game"]["weights"], slow["spec"]["game"]["weights"]);
        assert_verifies(&player.export(&path_of(&slow)).await);
        let sum = |field: &str| number(&quick[field]) + number(&slow[field]);
        assert_near(&list(&player, BOARD).await[0]["score"], sum("online") / sum("offline"));
    }

    async fn algorithms_rank_lowest_first_on_leaderboards_and_in_gauntlets(db) {
        let node = Node::start(&db);
        let made = challenge_with(&node.admin(), "own", small("remote", 8), json!({"adversary": "cyclic", "series": 2})).await;
        assert_eq!([&made["track"], &made["seat"], &made["scoring"]], ["algorithm", "algorithm", "series"]);
        assert!(items(&made["baselines"]).contains(&json!({"name": "lru", "score": 1.6})), "{made}");
        cup(&node.admin(), "gauntlet", &["own"], json!({"attempts": 2})).await;
        let (good, bad, quitter) = (entrant(&node, "good").await, entrant(&node, "bad").await, entrant(&node, "quitter").await);
        for body in [own(), in_cup("own")] {
            for (player, slot) in [(&good, best as fn(&_, &_) -> _), (&good, best), (&bad, worst), (&bad, worst), (&quitter, best)] {
                serve(player, &player.create_from(body.clone()).await, slot).await;
            }
        }
        assert_eq!(quitter.finish(&quitter.create_from(own()).await).await.get("score"), None);
        let next = quitter.post_text(&format!("{CUP}/next"), "").await.ok();
        assert_eq!([&next["seat"], &next["match"]["house"]], ["algorithm", "cyclic"]);
        quitter.finish(&path_of(&next["match"])).await;
        quitter.post("/v1/matches", in_cup("own")).await.refused(409, "no_attempts_left", "all 2");

        let board = list(&good, BOARD).await;
        assert_eq!((column(&board, "player"), column(&board, "score")), (json!(["good", "bad", "quitter"]), json!([1.0, 1.6, 2.0])));
        assert_eq!(node.admin().post_text("/v1/challenges/own/recompute", "").await.status, 204);
        assert_eq!(list(&good, BOARD).await, board);
        assert_points(&list(&good, &format!("{CUP}/standings")).await, vec![("good", 100.0), ("bad", 62.5), ("quitter", 50.0)]);
        assert_eq!(list(&bad, "/v1/matches?tournament=cup&status=forfeited").await[0]["hidden"], "moves");
    }

    async fn practice_counts_for_nothing_and_nobody_else_sees_it(db) {
        let node = Node::start(&db);
        let (player, other) = (node.player("player").await, node.player("other").await);
        let game = play(&player, json!({"challenge": "beat-lru", "practice": true}), cycle(3)).await;
        assert_eq!((&game["ranked"], &game["practice"], &game["score"]), (&json!(false), &json!(true), &json!(0.3)));
        let free = play(&player, json!({"spec": small("lru", 9), "practice": true}), cycle(3)).await;
        assert_eq!(node.admin().post_text("/v1/challenges/beat-lru/recompute", "").await.status, 204);
        assert_eq!(list(&player, "/v1/challenges/beat-lru/leaderboard").await, json!([]));
        assert_eq!(column(&list(&player, "/v1/matches").await, "id"), json!([free["id"], game["id"]]));
        for viewer in [&other, &node.stranger()] {
            assert_eq!(list(viewer, "/v1/matches?player=player").await, json!([]));
            for path in [&game, &free].map(path_of) {
                for route in ["", "/steps", "/export", "/schedule"] {
                    viewer.get(&format!("{path}{route}")).await.refused(404, "not_found", "match");
                }
                assert_eq!(viewer.connect(&format!("{path}/watch"), &[]).await.err(), Some(404));
            }
        }
        let cup = json!({"challenge": "beat-lru", "practice": true, "tournament": "cup"});
        player.post("/v1/matches", cup).await.refused(422, "invalid_body", "tournament");
    }
}
