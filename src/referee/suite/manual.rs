//! The manual keeps up with the registries, and its specs work.

use std::path::Path;

use serde_json::{Deserializer, Value};

use super::start;
use crate::referee::catalog::Catalog;

/// The text of a page, after starting every spec in its JSON blocks. There is at least one.
fn checked_page(name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(name);
    let text = std::fs::read_to_string(&path).unwrap_or_else(|why| panic!("{}: {why}", path.display()));
    let blocks = text.split("```json").skip(1).filter_map(|rest| rest.split("```").next());
    let mut specs = 0;
    for block in blocks.filter(|block| block.contains("\"game\"")) {
        for spec in Deserializer::from_str(block).into_iter::<Value>() {
            start(&spec.unwrap_or_else(|why| panic!("{name}: {why} in {block}")), 0);
            specs += 1;
        }
    }
    assert!(specs > 0, "{name} has no example spec");
    text
}

fn assert_describes<'a>(page: &str, names: impl IntoIterator<Item = &'a str>) {
    let text = checked_page(page);
    for name in names {
        assert!(text.contains(&format!("`{name}`")), "{page} leaves out {name}");
    }
}

#[test]
fn each_game_has_a_page_with_its_algorithms_and_a_spec_that_starts() {
    for game in Catalog::new().games {
        assert_describes(&format!("games/{}.md", game.info.kind), game.algorithms.iter().map(|a| a.name));
    }
}

#[test]
fn the_general_pages_list_every_metric_and_model() {
    let catalog = Catalog::new();
    assert_describes("games.md", catalog.metrics.iter().map(|metric| metric.kind));
    assert_describes("models.md", catalog.models.iter().map(|model| model.kind));
}
