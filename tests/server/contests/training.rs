//! Hints and undoing, which only unranked matches allow.

use super::*;
use crate::harness::{Database, column};

#[tokio::test]
async fn hints_lead_to_the_best_score_that_a_bad_start_leaves() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let player = node.player("learner").await;
    let game = player.create_from(json!({"challenge": "first-game", "practice": true})).await;
    let hint = async |game: &str| player.get(&format!("{game}/hint")).await;
    assert_eq!(hint(&game).await.ok()["score"], 2.0);
    player.submit(&game, 1, json!([0, 0, 0, 0, 0])).await.ok();
    let (promised, mut step) = (hint(&game).await.ok()["score"].clone(), 6);
    while step <= 12
        && let Value::Number(request) = hint(&game).await.ok()["request"].take()
    {
        player.submit(&game, step, json!([request])).await.ok();
        step += 1;
    }
    assert_eq!([&player.finish(&game).await["score"], &promised], [1.6, 1.6]);
    hint(&game).await.refused(409, "match_over", "over");
    hint(&player.create_from(json!({"challenge": "first-game"})).await).await.refused(
        409,
        "ranked_match",
        "practice",
    );
    hint(&player.create(small("random", 9)).await).await.refused(422, "no_hint", "deterministic");
}

#[tokio::test]
async fn undoing_keeps_the_earlier_steps_in_either_seat() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let player = node.player("learner").await;
    let undo = async |game: &str, body: Value| player.post(&format!("{game}/undo"), body).await;
    let steps = async |game: &str| items(&list(&player, &format!("{game}/steps")).await).to_vec();
    let game = player.create_from(json!({"challenge": "marking-seen", "practice": true})).await;
    undo(&game, json!({})).await.refused(409, "nothing_to_undo", "0 moves");
    player.submit(&game, 1, (0..20).map(|step| step % 4).collect()).await.ok();
    node.player("other").await.post_text(&format!("{game}/undo"), "").await.refused(
        403,
        "not_your_match",
        "player",
    );
    let again = undo(&game, json!({"steps": 2})).await.expect(201);
    assert_eq!(
        (&again["status"], &again["practice"], &again["challenge"]),
        (&json!("live"), &json!(true), &json!("marking-seen"))
    );
    assert_eq!(steps(&path_of(&again)).await, steps(&game).await[..18]);
    assert_eq!(column(&list(&player, "/v1/matches").await, "status"), json!(["live", "finished"]));

    let game = player.create_from(json!({"spec": small("remote", 3), "adversary": "cyclic"})).await;
    for (step, evicted) in [(1, json!([])), (2, json!([])), (3, json!([0]))] {
        player
            .post(&format!("{game}/actions"), json!({"step": step, "action": {"evicted": evicted}}))
            .await
            .ok();
    }
    let again = path_of(&undo(&game, json!({})).await.expect(201));
    assert_eq!(player.get(&format!("{again}/turn")).await.ok()["turn"]["request"], 2);
    undo(&player.create_from(json!({"challenge": "beat-lru"})).await, json!({})).await.refused(
        409,
        "ranked_match",
        "ranked",
    );
}
