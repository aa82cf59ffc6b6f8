//! Bad input to `attack`.

use super::run;

#[test]
fn each_refusal_names_its_cause() {
    for (flags, cause) in [
        ("", "pass --spec FILE"),
        ("-k 3 --algorithm remote", "a remote algorithm cannot be searched"),
        ("-k 3 --algorithm lru --against lur", "against: unknown paging algorithm \"lur\""),
        ("-k 3 --algorithm lru --seconds 0", "seconds must be a number above 0"),
        ("-k 3 --algorithm lru --seconds inf", "seconds must be a number above 0"),
        ("-k 3 --algorithm lru --threads 0", "threads must be from 1"),
        ("-k 3 --algorithm lru --min-offline 0", "min_offline must be above 0"),
        ("-k 30000 --algorithm lru", "at most 100004 requests"),
        ("-k 3,4 --algorithm lru --output worst.jsonl", "one algorithm and one k"),
        ("-k 3 --algorithm lru --output no/such/folder.jsonl", "no/such/folder.jsonl"),
        ("--challenge diffuse-lru", "the requests are drawn"),
        ("--challenge beat-lur", "unknown challenge"),
        ("--challenge beat-lru -k 4", "cannot be used with"),
    ] {
        let output = run(&format!("attack {flags}"));
        let complaint = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && complaint.contains(cause), "{flags}: {complaint}");
    }
}
