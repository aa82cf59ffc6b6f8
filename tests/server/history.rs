//! Lists, steps, exports and schedules.

use serde_json::{Value, json};

use crate::harness::{Client, Node, column, items, paging};

/// Every item of a list, page by page.
async fn whole(client: &Client, path: &str) -> Value {
    let (mut all, mut cursor) = (Vec::new(), String::new());
    loop {
        let page = client.get(&format!("{path}&cursor={cursor}")).await.ok();
        all.extend_from_slice(items(&page["items"]));
        let Some(next) = page["next"].as_str() else { return all.into() };
        cursor = next.to_owned();
    }
}

on_both! {
    async fn matches_are_listed_by_filter_and_page(db) {
        let node = Node::start(&db);
        let (one, two) = (node.player("one").await, node.player("two").await);
        for algorithm in ["lru", "fifo", "lru", "lru", "fifo"] {
            one.create(paging(2, algorithm)).await;
        }
        two.finish(&two.create(json!({"game": {"kind": "ski_rental", "buy_cost": 3}, "algorithm": "break_even"})).await).await;
        for (filter, ids) in [
            ("", json!([6, 5, 4, 3, 2, 1])),
            ("player=ONE", json!([5, 4, 3, 2, 1])),
            ("player=one&algorithm=lru&status=live", json!([4, 3, 1])),
            ("player=3", json!([6])),
            ("status=finished", json!([6])),
            ("game=ski_rental", json!([6])),
            ("player=nobody", json!([])),
        ] {
            assert_eq!(column(&whole(&two, &format!("/v1/matches?limit=2&{filter}")).await, "id"), ids, "{filter}");
        }
    }

    async fn steps_read_back_as_they_were_answered(db) {
        let node = Node::start(&db);
        let bot = node.player("bot").await;
        let line = json!({"kind": "k_server", "metric": {"kind": "line"}, "servers": [0, 10]});
        let game = bot.create(json!({"game": line, "algorithm": "greedy"})).await;
        let steps = bot.submit(&game, 1, json!([2.5, -0.0000006, 9, 9.0, 1])).await.ok()["steps"].clone();
        assert_eq!(column(&steps, "cost"), json!([2.5, 2.500001, 1, 0, 1.000001]));
        assert_eq!(whole(&bot, &format!("{game}/steps?limit=2")).await, steps);
        assert_eq!(bot.export(&game).await["steps"], steps);

        let csv = bot.get(&format!("{game}/export?format=csv")).await.text;
        let rows: Vec<&str> = csv.lines().collect();
        assert_eq!(rows[0], "step,request,action,cost,online,offline,ratio,serve,adversary,distribution");
        assert_eq!(rows[1], r#"1,2.5,"{""moves"":[{""server"":0,""to"":2.5}]}",2.5,2.5,2.5,1,,,"#);
        assert_eq!(rows.len(), 6);
    }

    async fn a_finished_match_has_an_optimal_schedule(db) {
        let node = Node::start(&db);
        let bot = node.player("bot").await;
        let game = bot.create(paging(2, "lru")).await;
        bot.submit(&game, 1, json!([1, 2, 3, 1, 2, 3])).await.ok();
        bot.get(&format!("{game}/schedule")).await.refused(409, "schedule_unavailable", "over");
        assert_eq!(bot.finish(&game).await["offline"], 4);
        let schedule = node.stranger().get(&format!("{game}/schedule")).await.ok();
        assert_eq!(schedule["start"], json!({"cache": []}));
        assert_eq!(column(&schedule["steps"], "total"), json!([1, 2, 3, 3, 4, 4]));
        assert_eq!(schedule["steps"][2]["action"]["evicted"], json!([2]));
    }
}
