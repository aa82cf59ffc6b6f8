//! Answers that were computed elsewhere.

use crate::common::{check_vectors, command, json_output, public_data};

#[test]
fn the_k_server_vectors_hold() {
    check_vectors("k_server");
}

#[test]
fn the_weighted_paging_vectors_hold() {
    check_vectors("weighted_paging");
}

#[test]
fn the_course_instances_have_their_published_optima() {
    let Some(folder) = public_data("k-server") else { return };
    let files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty());
    for file in files {
        let text = std::fs::read_to_string(&file).unwrap();
        let published: u64 = text.lines().nth(1).unwrap().trim().parse().unwrap();
        let run =
            command().args(["simulate", "--algorithm", "greedy", "--json", "--trace"]).arg(&file).output();
        assert_eq!(json_output(run.unwrap())["offline"], published, "{}", file.display());
    }
}
