//! Files that are embedded in the binary must rebuild it when one is added.

fn main() {
    for folder in ["migrations", "web"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
