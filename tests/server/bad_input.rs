//! Bad input gets its own code and the cause, and changes nothing.

use serde_json::json;

use crate::harness::{Client, Node, paging, with};

on_both! {
    async fn bad_moves_leave_the_match_as_it_was(db) {
        let node = Node::with_flags(&db, &["--max-message-bytes", "100000"]);
        let bot = node.player("bot").await;
        let game = bot.create(json!({"game": {"kind": "paging", "k": 2, "pages": 5}, "algorithm": "lru"})).await;
        bot.submit(&game, 1, json!([1, 2])).await.ok();
        let before = bot.export(&game).await;
        let (mut socket, _) = bot.play(&game).await;

        let cases = [
            (r#""step": 3, "requests": [1"#.to_owned(), 400, "malformed_json", "line 1"),
            (r#""step": 3, "requests": [1], "colour": 1"#.to_owned(), 422, "unknown_field", "`colour`"),
            (r#""step": "3", "requests": [1]"#.to_owned(), 422, "invalid_body", "invalid type"),
            (r#""requests": [1]"#.to_owned(), 422, "invalid_body", "`step`"),
            (r#""step": 3, "requests": []"#.to_owned(), 422, "empty_batch", "at least one"),
            (r#""step": 3, "requests": [1, 5]"#.to_owned(), 422, "illegal_request", "step 4"),
            (r#""step": 3, "requests": [-1]"#.to_owned(), 422, "illegal_request", "-1"),
            (r#""step": 9, "requests": [1]"#.to_owned(), 409, "step_conflict", "next step is 3"),
            (format!(r#""step": {}, "requests": [1]"#, i64::MAX), 409, "step_conflict", "gap"),
            (format!(r#""step": {}, "requests": [1]"#, i64::MIN), 409, "step_conflict", "from 1"),
            (format!(r#""step": 3, "requests": {}"#, "[".repeat(999)), 400, "nested_too_deep", "max-nesting"),
            (format!(r#""step": 3, "requests": {}"#, json!(vec![1; 10_001])), 422, "batch_too_large", "max-batch"),
            (format!(r#""step": 3, "requests": {}"#, json!(vec![1; 60_000])), 413, "message_too_large", "100000"),
        ];
        for (fields, status, code, cause) in cases {
            bot.post_text(&format!("{game}/requests"), format!("{{{fields}}}")).await.refused(status, code, cause);
            socket.send_text(format!(r#"{{"type": "requests", {fields}}}"#)).await;
            let error = socket.expect("error").await;
            assert!(error["code"] == code && error["detail"].as_str().unwrap().contains(cause), "{error}");
        }
        socket.send(json!({"type": "surrender"})).await;
        assert_eq!(socket.expect("error").await["code"], "unknown_name");
        socket.send_text(" ".repeat(500_000)).await;
        assert_eq!(socket.expect("error").await["code"], "message_too_large");
        assert_eq!(socket.next().await, Err(1009));

        let rival = node.player("rival").await;
        rival.submit(&game, 3, json!([1])).await.refused(403, "not_your_match", "adversary");
        rival.post_text(&format!("{game}/finish"), "").await.refused(403, "not_your_match", "match");
        assert_eq!(rival.connect(&format!("{game}/play"), &[]).await.unwrap_err(), 403);
        node.stranger().submit(&game, 3, json!([1])).await.refused(401, "missing_token", "Authorization");
        Client::new(&node.url, Some("guess")).submit(&game, 3, json!([1])).await.refused(401, "invalid_token", "unknown");
        assert_eq!(bot.export(&game).await, before);
    }

    async fn bad_specs_are_refused_with_the_valid_choices(db) {
        let node = Node::start(&db);
        let bot = node.player("bot").await;
        let lru = |more| with(paging(2, "lru"), more);
        for (spec, code, cause) in [
            (paging(2, "belady"), "unknown_name", "lru, "),
            (paging(0, "lru"), "invalid_spec", "game.k"),
            (lru(json!({"game": {"kind": "chess"}})), "unknown_name", "paging"),
            (lru(json!({"game": {"kind": "paging", "k": 2, "size": 1}})), "unknown_field", "offline_k"),
            (lru(json!({"model": "psychic"})), "unknown_name", "oblivious"),
            (lru(json!({"stepz": 1})), "unknown_field", "steps"),
            (lru(json!({"steps": 1_000_001})), "limit_exceeded", "1000000"),
            (lru(json!({"model": "x".repeat(1 << 20)})), "spec_too_large", "max-spec-bytes"),
        ] {
            bot.post("/v1/matches", json!({"spec": spec})).await.refused(422, code, cause);
        }
        assert_eq!(bot.get("/v1/matches").await.ok(), json!({"items": [], "next": null}));
    }

    async fn names_are_unique_text(db) {
        let node = Node::start(&db);
        let register = async |name: &str| node.stranger().post("/v1/players", json!({"name": name})).await;
        let name = "<b>Émile</b>'); DROP TABLE players; --";
        assert_eq!(register(name).await.expect(201)["name"], name);
        register(&name.to_uppercase()).await.refused(409, "name_taken", "taken");
        for twin in ["Admin", "admin\u{200d}", "ad\u{fe0f}min", "admin \u{3164}", "ａdmin", &name.replace('É', "E\u{301}")] {
            register(twin).await.refused(409, "name_taken", "taken");
        }
        register("\u{3164}").await.refused(422, "invalid_name", "blank");
        register("  ").await.refused(422, "invalid_name", "empty");
        register("a\0b").await.refused(422, "invalid_name", "U+0000");
        register(&"n".repeat(65)).await.refused(422, "invalid_name", "64");
        assert_eq!(node.admin().get("/v1/me").await.ok()["role"], "administrator");
    }

    async fn wrong_routes_and_queries_get_problem_documents(db) {
        let node = Node::start(&db);
        let stranger = node.stranger();
        for path in ["/v1/matches/7", "/v1/matches/seven/steps", "/v1/nothing", "/v1/players/%00", "/v1/players/%ff"] {
            stranger.get(path).await.refused(404, "not_found", "there is no");
        }
        stranger.get("/v1/matches?status=asleep").await.refused(422, "invalid_query", "live");
        stranger.get("/v1/matches?limit=0").await.refused(422, "invalid_query", "limit");
        stranger.get("/v1/matches?cursor=x").await.refused(422, "invalid_query", "cursor");
        stranger.post("/v1/catalog", json!({})).await.refused(405, "method_not_allowed", "POST");
        stranger.post("/v1/players", json!(["name"])).await.refused(422, "invalid_body", "object");
        assert_eq!(stranger.get("/v1/matches?game=%00").await.ok()["items"], json!([]));
    }
}
