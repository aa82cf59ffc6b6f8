//! The files in `proto/` are what the server generates.

use std::path::Path;

use crate::harness::{Database, Node};

#[tokio::test]
async fn the_generated_files_are_current() {
    let db = Database::sqlite();
    let node = Node::start(&db);
    for name in ["openapi.json", "websocket.schema.json"] {
        let served = node.stranger().get(&format!("/{name}")).await;
        let document = served.ok();
        for reference in served.text.split("\"$ref\": \"#").skip(1).filter_map(|rest| rest.split('"').next())
        {
            assert!(
                document.pointer(reference).is_some_and(|found| found.is_object()),
                "{name} lacks {reference}"
            );
        }
        // The generator falls back on Rust's names, in silence, when it cannot read a renaming.
        for list in served.text.split("\"enum\": [").skip(1).filter_map(|rest| rest.split(']').next()) {
            assert_eq!(list, list.to_lowercase(), "{name} has words that the server never says");
        }
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("proto").join(name);
        if std::env::var_os("UPDATE_PROTO").is_some() {
            std::fs::write(&path, &served.text).unwrap();
        }
        let current = std::fs::read_to_string(&path).is_ok_and(|kept| kept == served.text);
        assert!(current, "proto/{name} is stale; run this test with UPDATE_PROTO=1");
    }
}
