//! A teacher's class: privacy, students' names and ids, extensions, targets and dropped challenges.

use super::*;
use crate::harness::{column, eventually};

const ROSTER: &str =
    "name,student id,email\nZoë Łukasz,s100,zoe@school.example\nSam Ott,s200,sam@school.example\n";

/// The teacher of the private cup, and its two students.
async fn class(node: &Node, more: Value) -> [Client; 3] {
    let teacher = organiser(node, "teacher").await;
    cup(&teacher, "gauntlet", &["beat-lru", "ski-rental"], with(json!({"private": true}), more)).await;
    let enrolled = teacher.post_text("/v1/roster?tournament=cup", ROSTER).await.ok();
    let student = |at: usize| Client::new(&node.url, enrolled["items"][at]["token"].as_str());
    [teacher, student(0), student(1)]
}

fn soon(milliseconds: i64) -> String {
    (jiff::Timestamp::now() + jiff::SignedDuration::from_millis(milliseconds)).to_string()
}

on_both! {
    async fn only_entrants_and_organisers_know_of_a_private_tournament(db) {
        let node = Node::start(&db);
        let [teacher, zoe, sam] = class(&node, json!({})).await;
        let game = path_of(&play(&sam, in_cup("beat-lru"), cycle(6)).await);
        let routes = ["", "/entries", "/standings", "/standings?format=csv"].map(|route| format!("{CUP}{route}"));
        let routes = [routes, ["", "/steps", "/export", "/export?format=csv"].map(|route| format!("{game}{route}"))].concat();
        let lists = ["tournaments", "matches", "matches?tournament=cup", "matches?player=Sam%20Ott", "matches?challenge=beat-lru"];
        let (outsider, colleague) = (node.player("outsider").await, organiser(&node, "colleague").await);
        outsider.post_text(&format!("{CUP}/entries"), "").await.refused(404, "not_found", "cup");
        for _ in ["while it runs", "once it is over"] {
            for (viewer, sees) in [(&node.stranger(), false), (&outsider, false), (&colleague, false), (&zoe, true), (&teacher, true), (&node.admin(), true)] {
                for route in &routes {
                    assert_eq!(viewer.get(route).await.status, if sees { 200 } else { 404 }, "{route}");
                }
                for route in lists {
                    assert_eq!(items(&list(viewer, &format!("/v1/{route}")).await).len(), usize::from(sees), "{route}");
                }
                assert_eq!(viewer.connect(&format!("{game}/watch"), &[]).await.is_ok(), sees);
            }
            teacher.post_text(&format!("{CUP}/cancel"), "").await.ok();
        }
        assert_eq!([outsider.get("/v1/players/Sam%20Ott").await.status, zoe.get("/v1/players/Sam%20Ott").await.status], [404, 200]);
        assert_eq!([&sam.get("/v1/me").await.ok()["private"], &outsider.get("/v1/me").await.ok()["private"]], [true, false]);
        assert_eq!(column(&list(&sam, "/v1/tournaments?mine=true").await, "invitation_only"), json!([true]));
        assert_eq!(list(&node.admin(), "/v1/tournaments?mine=true").await, json!([]));
    }

    async fn only_their_teacher_sees_and_searches_students_ids(db) {
        let node = Node::start(&db);
        let [teacher, zoe, _] = class(&node, json!({})).await;
        let colleague = organiser(&node, "colleague").await;
        let found = async |by: &Client, words: &str| column(&list(by, &format!("/v1/players?search={words}")).await, "name");
        for words in ["zoe", "LUKASZ,+Zo", "s100", "zoe@school"] {
            assert_eq!(found(&teacher, words).await, json!(["Zoë Łukasz"]), "{words}");
        }
        assert_eq!(found(&colleague, "s100").await, json!([]));
        for route in ["/v1/players/Sam%20Ott", &format!("{CUP}/entries"), &format!("{CUP}/standings"), &format!("{CUP}/standings?format=csv")] {
            let (shown, hidden) = (teacher.get(route).await.text, zoe.get(route).await.text + &colleague.get(route).await.text);
            assert!(shown.contains("s200") && shown.contains("sam@school.example") && !hidden.contains("s200"), "{route}");
        }
        assert_eq!(patch(&teacher, "/v1/players/Sam%20Ott", json!({"student_id": "s201"})).await.ok()["student_id"], "s201");
        let renewed = teacher.post_text("/v1/players/Sam%20Ott/token", "").await.ok();
        assert_eq!(renewed["link"], format!("{}/account#token={}", node.url, renewed["token"].as_str().unwrap()));
    }

    async fn an_erased_student_is_nowhere_and_the_others_keep_their_points(db) {
        let node = Node::start(&db);
        let ([teacher, zoe, sam], admin) = (class(&node, json!({})).await, node.admin());
        challenge_with(&teacher, "coins", small("random", 3), json!({"series": 1})).await;
        play(&sam, json!({"challenge": "coins", "version": "Ott's bot"}), cycle(3)).await;
        play(&sam, in_cup("beat-lru"), json!([0, 1, 2, 3])).await;
        play(&zoe, in_cup("beat-lru"), cycle(2)).await;
        let live = sam.create_from(json!({"challenge": "beat-lru"})).await;
        patch(&teacher, &format!("{CUP}/entries/Sam%20Ott"), json!({"ends_at": "3000-01-01T00:00:00Z", "reason": "measles"})).await.ok();
        patch(&teacher, &format!("{CUP}/entries/Zoë Łukasz"), json!({"disqualified": false, "reason": "SAM OTT (s200) owned up"})).await.ok();
        assert_points(&list(&zoe, &format!("{CUP}/standings")).await, vec![("Sam Ott", 100.0), ("Zoë Łukasz", 50.0)]);

        for client in [&sam, &zoe] {
            patch(client, "/v1/players/Sam%20Ott", json!({"name": "Nobody"})).await.refused(403, "not_your_player", "enrolled");
            delete(client, "/v1/players/Sam%20Ott").await.refused(403, "not_your_player", "enrolled");
        }
        patch(&teacher, "/v1/players/Sam%20Ott", json!({"name": "TEACHER"})).await.refused(409, "name_taken", "TEACHER");
        let blank = format!("erased-{}", patch(&teacher, "/v1/players/Sam%20Ott", json!({"name": "Samira Ott"})).await.ok()["id"]);
        assert_points(&list(&zoe, &format!("{CUP}/standings")).await, vec![("Samira Ott", 100.0), ("Zoë Łukasz", 50.0)]);
        assert_eq!(delete(&teacher, "/v1/players/Samira%20Ott").await.status, 204);

        assert_points(&list(&zoe, &format!("{CUP}/standings")).await, vec![(&blank, 100.0), ("Zoë Łukasz", 50.0)]);
        assert_eq!((sam.get("/v1/me").await.status, &admin.get(&live).await.ok()["status"]), (401, &json!("abandoned")));
        for route in ["audit", "players", "matches", "tournaments/cup/entries", "challenges/coins/leaderboard", "challenges/coins/records"] {
            let text = admin.get(&format!("/v1/{route}")).await.ok().to_string().to_lowercase();
            assert!(["sam", "ott", "s200", "measles"].iter().all(|mark| !text.contains(mark)), "{text}");
        }
        assert!(admin.get("/v1/audit").await.text.contains(&format!("{blank} ({blank}) owned up")));
        let own = node.player("Sam Ott").await;
        assert_eq!(patch(&own, "/v1/players/Sam%20Ott", json!({"name": "Sam"})).await.ok()["name"], "Sam");
        assert_eq!(delete(&own, "/v1/players/Sam").await.status, 204);
    }

    async fn one_student_plays_on_with_an_extension(db) {
        let node = Node::start(&db);
        let [teacher, zoe, sam] = class(&node, json!({"attempts": 2})).await;
        let (cut, extended) = (zoe.create_from(in_cup("beat-lru")).await, sam.create_from(in_cup("beat-lru")).await);
        let progress = sam.get(CUP).await.ok()["progress"].clone();
        assert_eq!(column(&progress, "attempts_left"), json!([1, 2]));
        assert_eq!(format!("/v1/matches/{}", progress[0]["live_match"]), extended);
        let entry = format!("{CUP}/entries/Sam%20Ott");
        patch(&teacher, &entry, json!({"ends_at": now()})).await.refused(422, "invalid_time", "after the tournament's end");
        patch(&teacher, &entry, json!({"ends_at": "3000-01-01T00:00:00Z"})).await.ok();
        let ended = patch(&teacher, CUP, json!({"ends_at": now()})).await.ok();
        assert_eq!((&ended["status"], ended.get("seed")), (&json!("running"), None));

        eventually("her match is cut off", async || (zoe.get(&cut).await.ok()["status"] == "abandoned").then_some(())).await;
        zoe.post("/v1/matches", in_cup("beat-lru")).await.refused(409, "tournament_over", "for you");
        assert_eq!(zoe.post_text(&format!("{CUP}/next"), "").await.ok()["done"], true);
        assert_eq!(column(&list(&zoe, &format!("{CUP}/entries")).await, "ends_at"), json!([null, null]));
        assert_eq!(sam.get(&cut).await.ok()["hidden"], "moves");
        sam.submit(&extended, 1, cycle(3)).await.ok();
        play(&sam, in_cup("ski-rental"), json!([1])).await;
        patch(&teacher, &entry, json!({"ends_at": soon(200)})).await.ok();
        eventually("it closes", async || sam.get(CUP).await.ok().get("seed").cloned()).await;
        assert_points(&list(&zoe, &format!("{CUP}/standings")).await, vec![("Sam Ott", 200.0), ("Zoë Łukasz", 0.0)]);
    }

    async fn points_go_by_targets_and_a_broken_challenge_can_be_dropped(db) {
        let node = Node::start(&db);
        let [teacher, zoe, sam] = class(&node, json!({"targets": {"beat-lru": 0.25}})).await;
        patch(&teacher, CUP, json!({"targets": {"other": 1}})).await.refused(422, "invalid_targets", "other");
        patch(&teacher, CUP, json!({"targets": {"beat-lru": 0}})).await.refused(422, "invalid_targets", "above 0");
        play(&sam, in_cup("beat-lru"), cycle(3)).await;
        play(&zoe, in_cup("beat-lru"), cycle(2)).await;
        let live = zoe.create_from(in_cup("ski-rental")).await;
        zoe.submit(&live, 1, json!([1])).await.ok();

        patch(&teacher, CUP, json!({"challenges": ["beat-lru"]})).await.ok();
        assert_eq!(zoe.get(&live).await.ok()["status"], "abandoned");
        zoe.post("/v1/matches", in_cup("ski-rental")).await.refused(422, "not_in_tournament", "ski-rental");
        assert_points(&list(&zoe, &format!("{CUP}/standings")).await, vec![("Sam Ott", 100.0), ("Zoë Łukasz", 80.0)]);
        patch(&teacher, CUP, json!({"challenges": ["beat-lru", "ski-rental"], "targets": {}})).await.ok();
        assert_points(&list(&zoe, &format!("{CUP}/standings")).await, vec![("Sam Ott", 100.0), ("Zoë Łukasz", 500.0 / 3.0)]);
    }
}
