//! Tokens, roles, closed registration and rosters.

use super::*;
use crate::harness::column;

async fn works(node: &Node, token: &Value) -> bool {
    Client::new(&node.url, Some(token.as_str().unwrap())).get("/v1/me").await.status == 200
}

on_both! {
    async fn tokens_are_replaced_and_revoked_by_those_who_may(db) {
        let node = Node::start(&db);
        let (teacher, other) = (organiser(&node, "teacher").await, organiser(&node, "other").await);
        let first = teacher.post("/v1/players", json!({"name": "pupil"})).await.expect(201)["token"].clone();
        let pupil = Client::new(&node.url, first.as_str());
        patch(&teacher, "/v1/players/pupil", json!({"role": "organiser"})).await.refused(403, "role_required", "administrator");
        pupil.get("/v1/players").await.refused(403, "role_required", "organiser");
        let second = pupil.post_text("/v1/me/token", "").await.ok()["token"].clone();
        assert!(!works(&node, &first).await && works(&node, &second).await);

        let path = "/v1/players/pupil/token";
        other.post_text(path, "").await.refused(403, "role_required", "administrator");
        Client::send(teacher.request(Method::DELETE, path)).await.unwrap().ok();
        assert!(!works(&node, &second).await);
        let third = teacher.post_text(path, "").await.ok()["token"].clone();
        assert!(works(&node, &third).await);
        patch(&node.admin(), "/v1/players/pupil", json!({"role": "administrator"})).await.ok();
        teacher.post_text(path, "").await.refused(403, "role_required", "administrator");
        node.admin().post_text("/v1/me/token", "").await.refused(409, "fixed_account", "NEMESIS_ADMIN_TOKEN");
        assert!(!node.admin().get("/v1/audit").await.text.contains(third.as_str().unwrap()));
    }

    async fn a_class_is_enrolled_whole_or_not_at_all(db) {
        let node = Node::with_flags(&db, &["--registration", "closed"]);
        let (admin, stranger) = (node.admin(), node.stranger());
        assert_eq!(stranger.get("/v1/settings").await.ok()["registration_open"], false);
        stranger.post("/v1/players", json!({"name": "early"})).await.refused(403, "registration_closed", "organiser");
        patch(&admin, "/v1/settings", json!({"registration_open": true})).await.ok();
        node.player("squatter").await;
        cup(&admin, "gauntlet", &["beat-lru"], json!({"invitation_only": true})).await;

        let enrol = async |query: &str| admin.post_text(&format!("/v1/roster?tournament=cup{query}"), "name\nnew\nSquatter\n").await;
        enrol("").await.refused(409, "name_taken", "line 3");
        assert_eq!(stranger.get("/v1/players/new").await.status, 404);
        let rows = enrol("&existing=true").await.ok()["items"].clone();
        assert!(works(&node, &rows[0]["token"]).await && rows[1]["token"].is_null());
        assert_eq!(column(&list(&stranger, &format!("{CUP}/entries")).await, "player"), json!(["squatter", "new"]));
        assert_eq!(column(&enrol("&existing=true").await.ok()["items"], "token"), json!([null, null]));
        let renewed = enrol("&existing=true&renew=true").await.ok()["items"].clone();
        assert!(!works(&node, &rows[0]["token"]).await && works(&node, &renewed[0]["token"]).await);
        assert!(renewed[1]["token"].is_null());
    }
}
