//! Each limit refuses with its own name.

use reqwest::Method;
use serde_json::json;
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use crate::harness::{Client, Database, HANG_TIMEOUT, Node, assert_verifies, eventually, paging, with};

/// Repeats a request until it is refused for its rate, which must be the one called `name`.
async fn hits_rate(name: &str, request: impl AsyncFn(u64) -> crate::harness::Reply) {
    for attempt in 1..200 {
        let reply = request(attempt).await;
        if reply.status == 429 {
            reply.refused(429, "rate_limited", name);
            assert!(reply.headers["retry-after"].to_str().unwrap().parse::<u64>().unwrap() >= 1);
            return;
        }
    }
    panic!("{name} never applied");
}

#[tokio::test]
async fn each_rate_has_its_own_budget() {
    let db = Database::sqlite();
    let rates = [
        "--player-rate=1",
        "--move-rate=2",
        "--address-rate=3",
        "--failed-login-rate=3",
        "--registration-rate=3",
    ];
    let node = Node::with_flags(&db, &rates);
    let (bot, stranger) = (node.player("bot").await, node.stranger());
    let game = bot.create(paging(2, "lru")).await;
    let (mut socket, _) = bot.play(&game).await;

    hits_rate("registration-rate", async |n| {
        stranger.post("/v1/players", json!({"name": format!("p{n}")})).await
    })
    .await;
    hits_rate("address-rate", async |_| stranger.get("/v1/matches").await).await;
    hits_rate("failed-login-rate", async |_| Client::new(&node.url, Some("guess")).get("/v1/me").await).await;
    bot.get("/v1/me").await.ok();
    hits_rate("player-rate", async |_| bot.get("/v1/me").await).await;
    bot.submit(&game, 1, json!([1])).await.ok();
    hits_rate("move-rate", async |_| bot.submit(&game, 1, json!([1])).await).await;
    // A socket is slowed down, not refused.
    assert_eq!(socket.submit(2, json!([2])).await[0]["online"], 2);
}

#[tokio::test]
async fn a_class_of_300_behind_one_address_works_with_the_defaults() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    let student = async |number| {
        node.stranger().get("/v1/matches?limit=1").await.ok();
        let student = node.player(&format!("student {number}")).await;
        let game = student.create(paging(2, "lru")).await;
        let (mut socket, _) = student.play(&game).await;
        let (mut neighbour, _) = node.stranger().watch(&game).await;
        assert_eq!(socket.submit(1, json!([1, 2, 3])).await, neighbour.gather(3).await);
        (socket, neighbour)
    };
    assert_eq!(futures_util::future::join_all((0..300).map(student)).await.len(), 300);
}

#[tokio::test]
async fn open_matches_and_sockets_are_capped_until_one_is_closed() {
    let db = Database::sqlite();
    let caps = ["--max-live-matches=2", "--max-player-sockets=1", "--max-address-sockets=1"];
    let node = Node::with_flags(&db, &caps);
    let bot = node.player("bot").await;
    let (first, game) = (bot.create(paging(2, "lru")).await, bot.create(paging(2, "lru")).await);
    bot.post("/v1/matches", json!({"spec": paging(2, "lru")})).await.refused(
        429,
        "too_many_matches",
        "max-live-matches",
    );
    bot.finish(&first).await;
    bot.create(paging(2, "lru")).await;

    for (client, name) in [(&bot, "max-player-sockets"), (&node.stranger(), "max-address-sockets")] {
        let open = client.watch(&game).await;
        assert_eq!(client.connect(&format!("{game}/watch"), &[]).await.unwrap_err(), 429);
        client.get(&format!("{game}/export")).await.refused(429, "too_many_sockets", name);
        drop(open);
        eventually("there is room", async || client.connect(&format!("{game}/watch"), &[]).await.ok()).await;
    }

    drop(node);
    let unlimited = Node::with_flags(&db, &[&caps[..], &["--rate-limit", "off"]].concat());
    let bot = super::at(&unlimited, &bot);
    let third = bot.create(paging(2, "lru")).await;
    drop((bot.play(&third).await, bot.play(&third).await));
}

#[tokio::test]
async fn a_match_that_outgrows_a_limit_keeps_its_steps() {
    let db = Database::sqlite();
    let node = Node::with_flags(
        &db,
        &["--max-answer-bytes=2000", "--max-history-bytes=1000", "--max-resident-bytes=1"],
    );
    let bot = node.player("bot").await;
    let game = bot.create(paging(2, "random")).await;
    let pages = |count: u64| (0..count).collect();
    bot.submit(&game, 1, pages(500)).await.refused(422, "limit_exceeded", "max-answer-bytes");
    bot.submit(&game, 1, pages(40)).await.ok();
    bot.submit(&game, 41, pages(1)).await.refused(422, "limit_exceeded", "max-history-bytes");
    assert_eq!(bot.finish(&game).await["step"], 40);
    assert_verifies(&bot.export(&game).await);

    drop(node);
    let hurried = Node::with_flags(&db, &["--max-answer-seconds=0"]);
    let bot = super::at(&hurried, &bot);
    let game = bot.create(paging(2, "lru")).await;
    bot.submit(&game, 1, pages(5)).await.refused(422, "limit_exceeded", "max-answer-seconds");
    assert_eq!(bot.submit(&game, 1, pages(1)).await.ok()["steps"][0]["online"], 1);

    drop(hurried);
    let spent = Node::with_flags(&db, &["--max-match-seconds=0", "--max-match-bytes=1000000"]);
    let bot = super::at(&spent, &bot);
    let game = bot.create(with(paging(2, "lru"), json!({"steps": 5}))).await;
    bot.submit(&game, 1, pages(1)).await.refused(422, "limit_exceeded", "max-match-seconds");
    let huge = json!({"spec": with(paging(500_000, "lru"), json!({"steps": 500_000}))});
    bot.post("/v1/matches", huge).await.refused(422, "limit_exceeded", "match_bytes");
}

#[tokio::test]
async fn forwarded_addresses_count_only_from_a_trusted_proxy() {
    let db = Database::sqlite();
    let register = async |node: &Node, name: &str, forwarded: &str| {
        let request =
            node.stranger().request(Method::POST, "/v1/players").header("x-forwarded-for", forwarded);
        Client::send(request.json(&json!({"name": name}))).await.unwrap().status
    };
    let direct = Node::with_flags(&db, &["--registration-rate=1"]);
    assert_eq!(register(&direct, "a", "192.0.2.1").await, 201);
    assert_eq!(register(&direct, "b", "192.0.2.2").await, 429);

    drop(direct);
    let proxied = Node::with_flags(&db, &["--registration-rate=1", "--trusted-proxy=127.0.0.1"]);
    assert_eq!(register(&proxied, "c", "192.0.2.1").await, 201);
    assert_eq!(register(&proxied, "d", "192.0.2.2").await, 201);
    assert_eq!(
        register(&proxied, "e", "192.0.2.3, 192.0.2.2").await,
        429,
        "the client wrote the first address"
    );
    assert_eq!(register(&proxied, "f", "2001:db8::1").await, 201);
    assert_eq!(register(&proxied, "g", "2001:db8::2").await, 429, "one host has the whole /64");
}

#[tokio::test]
async fn a_request_that_stalls_is_cut_off() {
    let db = Database::sqlite();
    let node = Node::with_flags(&db, &["--ping-interval=1"]);
    let answer_to = async |start: &str| {
        let mut stream =
            tokio::net::TcpStream::connect(node.url.trim_start_matches("http://")).await.unwrap();
        stream.write_all(start.as_bytes()).await.unwrap();
        let mut answer = String::new();
        tokio::time::timeout(HANG_TIMEOUT, stream.read_to_string(&mut answer)).await.unwrap().unwrap();
        answer
    };
    let (head, body, huge) = tokio::join!(
        answer_to("POST /v1/players HTTP/1.1\r\nHost: x\r\n"),
        answer_to("POST /v1/players HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\n\r\n{"),
        answer_to("POST /v1/players HTTP/1.1\r\nHost: x\r\nContent-Length: 99999999999\r\n\r\n{"),
    );
    assert!(
        !head.contains("200 OK") && body.contains("body_too_slow") && huge.contains("message_too_large"),
        "{body}{huge}"
    );
}

#[tokio::test]
async fn requests_cannot_pile_up_unserved() {
    let db = Database::sqlite();
    let node = Node::with_flags(&db, &["--max-match-bytes=5000"]);
    let bot = node.player("bot").await;
    let lookahead = json!({"steps": 500, "lookahead": {"kind": "strong", "size": 1}});
    let skiing = json!({"game": {"kind": "ski_rental", "buy_cost": 5}, "algorithm": "break_even"});
    let game = bot.create(with(skiing, lookahead)).await;
    assert_eq!(bot.submit(&game, 1, json!(vec![1; 100])).await.ok()["steps"], json!([]));
    bot.submit(&game, 101, json!([1])).await.refused(422, "limit_exceeded", "not served yet");
    assert_eq!(bot.finish(&game).await["served"], 100);
}

#[tokio::test]
async fn large_messages_share_one_budget_and_small_ones_always_pass() {
    let db = Database::sqlite();
    let node = Node::with_flags(&db, &["--max-buffer-bytes=150000"]);
    let bot = node.player("bot").await;
    let game = bot.create(paging(2, "lru")).await;
    // The answer takes most of the budget, for as long as this socket is open.
    let (mut hog, _) = bot.play(&game).await;
    hog.submit(1, (0..1000).collect()).await;

    let history = format!("{game}/steps");
    bot.get(&history).await.refused(503, "busy", "max-buffer-bytes");
    let (mut other, _) = bot.play(&game).await;
    other.submit(1001, json!([1])).await;
    other.send_requests(1, (0..1000).collect()).await;
    assert_eq!(other.expect("error").await["code"], "busy");
    assert_eq!(other.next().await, Err(1013));

    drop(hog);
    eventually("there is room", async || (bot.get(&history).await.status == 200).then_some(())).await;
}
