//! Drafts, archiving, deletion and pruning.

use super::*;
use crate::harness::column;

on_both! {
    async fn a_term_goes_from_drafts_to_deletion(db) {
        let node = Node::start(&db);
        let (teacher, student, own) = (organiser(&node, "teacher").await, node.player("student").await, "/v1/challenges/own");
        challenge_with(&teacher, "own", small("lru", 9), json!({"draft": true, "track": "open"})).await;
        teacher.post("/v1/matches", json!({"challenge": "own"})).await.refused(409, "still_a_draft", "publish");
        teacher.create_from(json!({"challenge": "own", "practice": true})).await;
        teacher.post("/v1/tournaments", cup_form("gauntlet", &["own"])).await.refused(422, "invalid_challenges", "draft");
        assert_eq!(cup(&teacher, "gauntlet", &["own"], json!({"draft": true})).await["status"], "scheduled");
        teacher.post(&format!("{CUP}/entries"), json!({"player": "student"})).await.expect(201);
        for route in [own, "/v1/challenges/own/leaderboard", "/v1/challenges/own/records", CUP] {
            assert_eq!([student.get(route).await.status, teacher.get(route).await.status], [404, 200], "{route}");
        }
        let listed = async |viewer: &Client, route: &str| viewer.get(route).await.text.contains(r#""own""#);
        for route in ["/v1/challenges?track=open", "/v1/tournaments"] {
            assert_eq!([listed(&student, route).await, listed(&teacher, route).await], [false, true], "{route}");
        }

        patch(&teacher, CUP, json!({"draft": false})).await.refused(422, "invalid_challenges", "draft");
        for path in [own, CUP] {
            patch(&teacher, path, json!({"draft": false})).await.ok();
            patch(&teacher, path, json!({"draft": true})).await.refused(409, "already_published", "draft");
            delete(&student, path).await.refused(403, "not_the_organiser", "organiser");
        }
        play(&student, json!({"challenge": "own"}), cycle(3)).await;
        let last = play(&student, in_cup("own"), cycle(3)).await;
        delete(&teacher, CUP).await.refused(409, "tournament_running", "cancel");
        patch(&teacher, CUP, json!({"archived": true})).await.refused(409, "tournament_running", "over");
        delete(&teacher, own).await.refused(409, "challenge_in_use", "tournament");
        delete(&node.admin(), "/v1/challenges/beat-lru").await.refused(409, "challenge_in_use", "server");

        patch(&teacher, CUP, json!({"ends_at": now()})).await.ok();
        patch(&teacher, CUP, json!({"archived": true})).await.ok();
        assert_eq!([listed(&student, "/v1/tournaments").await, listed(&student, "/v1/tournaments?archived=true").await], [false, true]);
        assert_points(&list(&student, &format!("{CUP}/standings")).await, vec![("student", 100.0)]);
        for path in [CUP, own] {
            assert_eq!([delete(&teacher, path).await.status, teacher.get(path).await.status], [204, 404]);
        }
        assert_eq!(db.count("SELECT (SELECT COUNT(*) FROM matches) + (SELECT COUNT(*) FROM changes)").await, 0);
        assert_eq!(column(&list(&node.admin(), "/v1/audit?limit=2").await, "action"), json!(["delete_challenge", "delete_tournament"]));

        // The next term has the same slug, and nothing of the last.
        cup(&teacher, "gauntlet", &["beat-lru"], json!({})).await;
        assert_eq!(list(&student, &format!("{CUP}/standings")).await, json!([]));
        assert!(number(&play(&student, json!({"spec": small("lru", 9)}), cycle(1)).await["id"]) > number(&last["id"]));
    }

    async fn pruning_takes_only_old_unranked_matches(db) {
        let node = Node::start(&db);
        let (admin, player, spec) = (node.admin(), node.player("player").await, json!({"spec": small("lru", 9)}));
        let ranked = play(&player, json!({"challenge": "beat-lru"}), cycle(3)).await;
        let old = play(&player, spec.clone(), cycle(3)).await;
        play(&player, json!({"challenge": "beat-lru", "practice": true}), cycle(3)).await;
        let live = player.post("/v1/matches", spec.clone()).await.expect(201);
        tokio::time::sleep(std::time::Duration::from_millis(5)).await;
        let before = json!({"before": now()});
        let new = play(&player, spec, cycle(3)).await;
        player.post("/v1/matches/prune", before.clone()).await.refused(403, "role_required", "administrator");
        for (dry_run, status) in [(true, 200), (false, 404)] {
            assert_eq!(admin.post("/v1/matches/prune", with(before.clone(), json!({"dry_run": dry_run}))).await.ok()["matches"], 2);
            assert_eq!(player.get(&path_of(&old)).await.status, status);
        }
        assert_eq!(column(&list(&player, "/v1/matches").await, "id"), json!([new["id"], live["id"], ranked["id"]]));
    }
}
