//! One suite that every algorithm and adversary enters by being registered.
