//! What an organiser can do to a tournament, and what nobody else can.

use super::*;
use crate::harness::column;

on_both! {
    async fn a_tournaments_form_is_checked_and_only_its_organiser_changes_it(db) {
        let node = Node::start(&db);
        let (owner, other) = (organiser(&node, "owner").await, organiser(&node, "other").await);
        for (more, code, cause) in [
            (json!({"format": "knockout"}), "unknown_name", "round_robin"),
            (json!({"challenges": []}), "invalid_challenges", "1 to 50"),
            (json!({"challenges": ["beat-lru", "beat-lru"]}), "invalid_challenges", "twice"),
            (json!({"challenges": ["nothing"]}), "invalid_challenges", "nothing"),
            (json!({"starts_at": "2030-01-01 09:00"}), "invalid_time", "offset"),
            (json!({"ends_at": PAST}), "invalid_time", "after starts_at"),
            (json!({"freeze_at": "2019-01-01T00:00:00Z"}), "invalid_time", "freeze_at"),
            (json!({"attempts": 0}), "invalid_body", "attempts"),
        ] {
            owner.post("/v1/tournaments", with(cup_form("gauntlet", &["beat-lru"]), more)).await.refused(422, code, cause);
        }
        let later = json!({"starts_at": "2998-01-01T00:00:00Z", "invitation_only": true});
        assert_eq!(cup(&owner, "gauntlet", &["beat-lru"], later).await["status"], "scheduled");
        let (player, entries) = (node.player("player").await, format!("{CUP}/entries"));
        player.post_text(&entries, "").await.refused(403, "not_invited", "owner");
        player.post("/v1/matches", in_cup("beat-lru")).await.refused(403, "not_entered", "entries");
        owner.post(&entries, json!({"player": "player"})).await.expect(201);
        player.post_text(&entries, "").await.ok();
        player.post("/v1/matches", in_cup("beat-lru")).await.refused(409, "tournament_not_started", "2998");
        patch(&owner, CUP, json!({"starts_at": PAST})).await.ok();
        player.post("/v1/matches", in_cup("ski-rental")).await.refused(422, "not_in_tournament", "ski-rental");
        let game = player.create_from(in_cup("beat-lru")).await;

        for reply in [
            patch(&other, CUP, json!({"name": "Mine"})).await,
            patch(&other, &format!("{entries}/player"), json!({"disqualified": true})).await,
            other.post(&entries, json!({"player": "owner"})).await,
            other.post_text(&format!("{CUP}/cancel"), "").await,
            other.post_text(&format!("{CUP}/recompute"), "").await,
            other.post_text(&format!("{game}/void"), "").await,
            other.post_text("/v1/roster?tournament=cup", "name\nnew").await,
            other.get("/v1/audit?tournament=cup").await,
        ] {
            reply.refused(403, "not_the_organiser", "tournament");
        }
        for edit in [json!({"challenges": ["ski-rental"]}), json!({"attempts": 1}), json!({"starts_at": now()})] {
            patch(&owner, CUP, edit).await.refused(409, "tournament_started", "played");
        }
        assert_eq!(owner.post_text(&format!("{CUP}/cancel"), "").await.ok()["status"], "cancelled");
        assert_eq!(player.get(&game).await.ok()["status"], "abandoned");
        patch(&owner, CUP, json!({"ends_at": FUTURE})).await.refused(409, "tournament_over", "cancelled");
    }

    async fn rulings_move_the_standings_and_are_logged(db) {
        let node = Node::start(&db);
        let admin = node.admin();
        challenge(&admin, "own", small("lru", 12), 4).await;
        cup(&admin, "gauntlet", &["own"], json!({"attempts": 1})).await;
        let (cheat, honest) = (entrant(&node, "cheat").await, entrant(&node, "honest").await);
        let standings = async || list(&honest, "/v1/tournaments/cup/standings").await;
        let record = play(&cheat, in_cup("own"), cycle(6)).await;
        play(&honest, in_cup("own"), cycle(3)).await;
        assert_points(&standings().await, vec![("cheat", 100.0), ("honest", 50.0)]);

        admin.post(&format!("{}/void", path_of(&record)), json!({"reason": "copied"})).await.ok();
        assert_points(&standings().await, vec![("cheat", 0.0), ("honest", 100.0)]);
        let again = cheat.create_from(in_cup("own")).await;
        cheat.submit(&again, 1, cycle(4)).await.ok();
        assert_ne!(cheat.get(&again).await.ok()["seed_commitment"], record["seed_commitment"]);

        let entry = format!("{CUP}/entries/cheat");
        patch(&admin, &entry, json!({"disqualified": true})).await.ok();
        cheat.submit(&again, 5, json!([1])).await.refused(409, "match_over", "abandoned");
        assert_eq!(cheat.post_text(&format!("{CUP}/entries"), "").await.ok()["disqualified"], true);
        cheat.post_text(&format!("{CUP}/next"), "").await.refused(403, "disqualified", "cup");
        assert_points(&standings().await, vec![("honest", 100.0)]);
        patch(&admin, &entry, json!({"disqualified": false})).await.ok();
        assert_points(&standings().await, vec![("cheat", 0.0), ("honest", 100.0)]);
        play(&cheat, in_cup("own"), cycle(4)).await;
        assert_points(&standings().await, vec![("cheat", 100.0), ("honest", 75.0)]);

        let log = list(&admin, "/v1/audit?tournament=cup").await;
        assert_eq!(column(&log, "action"), json!(["reinstate", "void_match", "disqualify", "void_match", "create_tournament"]));
        assert_eq!((&log[3]["actor"], &log[3]["detail"]["reason"]), (&json!("admin"), &json!("copied")));

        patch(&admin, CUP, json!({"ends_at": now()})).await.ok();
        admin.post_text(&format!("{CUP}/cancel"), "").await.refused(409, "tournament_over", "ended");
        assert_eq!(admin.get(CUP).await.ok()["status"], "finished");
    }
}
