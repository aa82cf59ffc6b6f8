//! The challenges that come with the server, and those that organisers make.

use std::collections::BTreeSet;

use super::*;
use crate::harness::{Database, column, eventually};

#[tokio::test]
async fn the_shipped_challenges_cover_every_game_and_model_and_can_be_started() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let (player, catalog) = (node.player("newcomer").await, node.stranger().get("/v1/catalog").await.ok());
    let (mut games, mut models) = (BTreeSet::new(), BTreeSet::new());
    for shipped in items(&serde_json::from_str(include_str!("../../../challenges/shipped.json")).unwrap()) {
        let spec =
            &player.post("/v1/matches", json!({"challenge": shipped["slug"]})).await.expect(201)["spec"];
        games.insert(spec["game"]["kind"].to_string());
        models.insert(spec["model"].get("kind").unwrap_or(&spec["model"]).to_string());
    }
    let kinds =
        |list: &Value| items(&column(list, "kind")).iter().map(Value::to_string).collect::<BTreeSet<_>>();
    assert_eq!((games, models), (kinds(&catalog["games"]), kinds(&catalog["models"])));
}

#[tokio::test]
async fn nodes_that_start_together_ship_each_challenge_once() {
    let Some(db) = Database::postgres().await else { return };
    let nodes = std::thread::scope(|scope| {
        [(); 3].map(|()| scope.spawn(|| Node::start(&db))).map(|node| node.join().unwrap())
    });
    let shipped: Value = serde_json::from_str(include_str!("../../../challenges/shipped.json")).unwrap();
    assert_eq!(
        column(&list(&nodes[2].stranger(), "/v1/challenges?archived=true").await, "slug"),
        column(&shipped, "slug")
    );
}

on_both! {
    async fn the_best_possible_score_is_shown_and_can_be_reached(db) {
        let node = Node::start(&db);
        let player = node.player("skier").await;
        let solved = async || Some(player.get("/v1/challenges/ski-rental").await.ok()).filter(|it| it["solving"] == false);
        assert_eq!(eventually("it is solved", solved).await["best_score"], 1.9);
        assert_eq!(play(&player, json!({"challenge": "ski-rental"}), json!(vec![1; 10])).await["score"], 1.9);
        let board = player.get("/v1/challenges/ski-rental/leaderboard").await.ok();
        assert_eq!((&board["best_score"], &board["items"][0]["score"]), (&json!(1.9), &json!(1.9)));
    }

    async fn a_ranked_match_plays_its_challenge_as_it_is(db) {
        let node = Node::start(&db);
        let (admin, player) = (node.admin(), node.player("player").await);
        let form = json!({"slug": "own", "name": "Own", "spec": small("random", 9), "min_offline": 2.5});
        player.post("/v1/challenges", form.clone()).await.refused(403, "role_required", "organiser");
        for (more, code, cause) in [
            (json!({"spec": with(small("random", 9), json!({"seed": 1}))}), "ranked_seed", "seed"),
            (json!({"spec": small("nobody", 9)}), "unknown_name", "lru"),
            (json!({"slug": "a/b"}), "invalid_slug", "slug"),
            (json!({"name": " "}), "invalid_name", "empty"),
            (json!({"description": "a\0"}), "invalid_text", "U+0000"),
            (json!({"min_offline": -1}), "invalid_body", "min_offline"),
        ] {
            admin.post("/v1/challenges", with(form.clone(), more)).await.refused(422, code, cause);
        }
        assert_eq!(admin.post("/v1/challenges", form.clone()).await.expect(201)["min_offline"], 2.5);
        admin.post("/v1/challenges", form).await.refused(409, "slug_taken", "own");

        let start = async |more| player.post("/v1/matches", with(json!({"challenge": "own"}), more)).await;
        start(json!({"spec": small("lru", 9)})).await.refused(422, "invalid_body", "spec");
        start(json!({"seed": 1})).await.refused(422, "unknown_field", "seed");
        start(json!({"challenge": "other"})).await.refused(404, "not_found", "other");
        let [first, second] = [start(json!({})).await.expect(201), start(json!({})).await.expect(201)];
        assert_ne!(first["seed_commitment"], second["seed_commitment"]);
        player.create(small("lru", 9)).await;
        assert_eq!(column(&list(&player, "/v1/matches?challenge=own").await, "id"), json!([second["id"], first["id"]]));
    }

    async fn an_adaptive_online_score_divides_by_the_adversarys_own_cost(db) {
        let node = Node::start(&db);
        challenge(&node.admin(), "own", with(small("lru", 9), json!({"model": "adaptive_online"})), 1).await;
        // The adversary evicts page 0 where the optimum would keep it.
        let moves = [(0, json!([])), (1, json!([])), (0, json!([])), (2, json!([0])), (0, json!([1]))];
        let moves = moves.map(|(request, evicted)| json!({"request": request, "serve": {"evicted": evicted}}));
        let player = node.player("player").await;
        let game = play(&player, json!({"challenge": "own"}), json!(moves)).await;
        assert_eq!([&game["online"], &game["offline"], &game["adversary"]], [3, 3, 4]);
        assert_eq!(list(&player, "/v1/challenges/own/leaderboard").await[0]["score"], 0.75);
    }
}
