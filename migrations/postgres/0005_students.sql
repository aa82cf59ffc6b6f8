-- What a roster said about an enrolled player. It tells two students of one name apart.
CREATE TABLE students (
    player_id BIGINT PRIMARY KEY REFERENCES players,
    student_id TEXT,
    email TEXT
);
