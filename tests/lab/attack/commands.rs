//! The flags that the offline commands share, and `nemesis catalog`.

use serde_json::{Value, json};

use super::{printed, run};
use crate::common::json_output;

#[test]
fn solve_takes_ranges_of_k_on_one_page_too_many() {
    let list = json_output(run("solve -k 2..3 --algorithm lru,clock --json"));
    let row = |item: &Value| json!([item["spec"]["algorithm"], item["spec"]["game"]["pages"], item["exact"]]);
    let rows = Value::from_iter(list.as_array().unwrap().iter().map(row));
    assert_eq!(rows, json!([["lru", 3, "2"], ["clock", 3, "3"], ["lru", 4, "3"], ["clock", 4, "5"]]));
    assert!(printed("solve -k 2 --pages 4 --best").starts_with("instance   k = 2, pages = 4\nratio      2,"));
}

#[test]
fn solve_compares_two_policies() {
    assert_eq!(json_output(run("solve -k 3 --pages 5 --algorithm fifo --against lru --json"))["exact"], "3");
}

#[test]
fn attack_says_in_words_what_is_proved_and_what_is_not() {
    let text = printed("attack -k 3 --algorithm lru,lifo --steps 300 --work 30000 --threads 2");
    let (lru, lifo) = text.split_once("\n\n").unwrap();
    assert!(lru.starts_with("instance   lru, k = 3\n") && lru.contains("a lower bound"), "{text}");
    assert!(lifo.contains("ratio      unbounded") && lifo.contains("the same state"), "{text}");
}

#[test]
fn the_catalog_describes_every_name_that_it_lists() {
    let (catalog, overview) = (json_output(run("catalog --json")), printed("catalog"));
    for game in catalog["games"].as_array().unwrap() {
        let page = printed(&format!("catalog {}", game["kind"].as_str().unwrap()));
        for algorithm in game["algorithms"].as_array().unwrap() {
            assert!(overview.contains(algorithm["name"].as_str().unwrap()));
            assert!(page.contains(algorithm["summary"].as_str().unwrap()));
        }
    }
    assert!(printed("catalog LRU").contains("Sleator and Tarjan"));
    assert!(printed("catalog beat-lru").contains("min_offline"));
    assert!(String::from_utf8(run("catalog lur").stderr).unwrap().contains("unknown name \"lur\""));
}
