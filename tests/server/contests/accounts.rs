//! Tokens, roles, closed registration and rosters.

use super::*;
use crate::harness::{Database, column};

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

#[tokio::test]
async fn a_roster_is_read_as_spreadsheets_save_it() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let admin = node.admin();
    let utf16 =
        "\u{feff}Name\tGroup\r\nZoë One\t1\r\nBot, Two\t2\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    for (query, file) in [
        ("", "name\nZoë One\n\"Bot, Two\"\n".as_bytes().to_vec()),
        ("", b"Class 7;;\r\n\r\nID;SURNAME;First_Name\r\n1;One; Zo\xeb\r\n;;\r\n2;Two;Bot,\r\n".to_vec()),
        ("", utf16.collect()),
        ("?encoding=macintosh", b"name;group\r\"Zo\x91\rOne\";1\rBot, Two;2\rTotal;3".to_vec()),
        ("?column=nom", "Nom;Name\nZoë  One;x\nBot, Two;y".into()),
    ] {
        let rows = admin.post_text(&format!("/v1/roster{query}"), file).await.ok();
        assert_eq!(column(&rows["items"], "name"), json!(["Zoë One", "Bot, Two"]));
    }
    admin.post_text("/v1/roster", &b"name\n\xc1\xee\xf2"[..]).await.refused(
        422,
        "invalid_roster",
        "`encoding`",
    );
    for (file, cause) in [
        ("name\nsame\nSAME", "lines 2 and 3"),
        ("name,group\n,1", "line 2: name must not be empty"),
        ("name,group\nTwo, Bot,1\na,1\nb,1", "line 2 has more cells"),
        ("first bot\nsecond bot", "`column`"),
        ("name\n", "no names"),
        ("PK\x03\x04", "workbook"),
    ] {
        admin.post_text("/v1/roster", file).await.refused(422, "invalid_roster", cause);
    }
}
