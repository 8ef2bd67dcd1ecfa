BEGIN TRANSACTION;
CREATE TABLE classes (
    code TEXT PRIMARY KEY,
    ticket TEXT NOT NULL,
    teacher TEXT NOT NULL,
    place TEXT NOT NULL,  -- a ClassPlace, as JSON
    is_own_pace INTEGER NOT NULL DEFAULT 0,
    active_at REAL NOT NULL,  -- when anyone last did something
    teacher_seen_at REAL NOT NULL  -- when her page last asked for news
);
INSERT INTO "classes" VALUES('ZXSDTX','MBHBPGGXSF','2cb009cd54dc97b752ca8c33','{"link": "?lesson=energy&step=2", "tab": "lessons", "lesson": "energy", "step": "2", "is_revealed": false, "fingerprint": "2f9502d76022c01f", "choice_order": [1, 2], "is_missing": false}',0,1.79891648415308094029e+09,1.79891648414320158956e+09);
INSERT INTO "classes" VALUES('DFNMHR','CJWBFQSRKS','48c5a67883f6e928e563ef84','{"link": "?tab=explore&k=2000.0", "tab": "explore", "lesson": "", "step": "", "is_revealed": false, "fingerprint": "", "choice_order": [], "is_missing": false}',0,1.79891648415459299084e+09,1.79891648415353465079e+09);
CREATE TABLE polls (
    id INTEGER PRIMARY KEY,
    code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    fingerprint TEXT NOT NULL,  -- of the lesson's step
    wording TEXT NOT NULL,  -- a Wording, as JSON
    round INTEGER NOT NULL DEFAULT 1,
    is_tally_shown INTEGER NOT NULL DEFAULT 0,
    is_closed INTEGER NOT NULL DEFAULT 0,
    UNIQUE (code, fingerprint)
);
INSERT INTO "polls" VALUES(1,'ZXSDTX','0589777c4bce5824','{"lesson_title": "Energy and altruism", "step_number": 1, "question": "These workers pass half of their energy to the queen. What if they kept it all, and laid eggs of their own?", "choices": [{"number": 1, "letter": "A", "text": "The hive grows larger"}, {"number": 3, "letter": "B", "text": "It dies out"}, {"number": 2, "letter": "C", "text": "It shrinks a little"}], "answer": 3}',2,1,1);
INSERT INTO "polls" VALUES(2,'ZXSDTX','2f9502d76022c01f','{"lesson_title": "Energy and altruism", "step_number": 2, "question": "What if the workers passed on a tenth of their energy, and not half? Who would make up most of the hive?", "choices": [{"number": 1, "letter": "A", "text": "Workers"}, {"number": 2, "letter": "B", "text": "Drones"}], "answer": 2}',1,0,0);
CREATE TABLE students (
    seat INTEGER PRIMARY KEY,
    code TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    student TEXT NOT NULL,
    seen_at REAL NOT NULL,
    screen TEXT NOT NULL DEFAULT '',  -- where her hive was last reported from
    hive TEXT,  -- the parameters that are not at their defaults, as JSON
    is_at_goal INTEGER NOT NULL DEFAULT 0,
    has_reached_goal INTEGER NOT NULL DEFAULT 0,
    UNIQUE (code, student)
);
INSERT INTO "students" VALUES(1,'ZXSDTX','c625cb0824c09d9b319b75e5',1.79891648415243530275e+09,'5a225cefe6d37e1b','{"eps_q": 0.13, "eps_w": 1.0}',1,1);
INSERT INTO "students" VALUES(2,'ZXSDTX','ed1e8b636829ebc52c7e80d0',1.79891648415303492545e+09,'',NULL,0,0);
INSERT INTO "students" VALUES(3,'ZXSDTX','645eaabd844300b5cd1d081a',1.79891648414713883397e+09,'',NULL,0,0);
INSERT INTO "students" VALUES(4,'DFNMHR','8220110f6dff3710e794e6f0',1.79891648415455889702e+09,'explore','{"k": 500.0}',0,0);
CREATE TABLE votes (
    poll INTEGER NOT NULL REFERENCES polls ON DELETE CASCADE,
    student TEXT NOT NULL,
    round INTEGER NOT NULL,
    choice INTEGER NOT NULL,  -- its number in the lesson's file
    is_final INTEGER NOT NULL DEFAULT 0,  -- she has seen the answer, at her own pace
    PRIMARY KEY (poll, student, round)
) WITHOUT ROWID;
INSERT INTO "votes" VALUES(1,'645eaabd844300b5cd1d081a',1,3,0);
INSERT INTO "votes" VALUES(1,'c625cb0824c09d9b319b75e5',1,1,0);
INSERT INTO "votes" VALUES(1,'c625cb0824c09d9b319b75e5',2,3,0);
INSERT INTO "votes" VALUES(1,'ed1e8b636829ebc52c7e80d0',1,1,0);
INSERT INTO "votes" VALUES(1,'ed1e8b636829ebc52c7e80d0',2,3,0);
INSERT INTO "votes" VALUES(2,'c625cb0824c09d9b319b75e5',1,2,0);
INSERT INTO "votes" VALUES(2,'ed1e8b636829ebc52c7e80d0',1,1,0);
CREATE TABLE wrong_codes (
    address TEXT PRIMARY KEY,
    first_at REAL NOT NULL,
    count INTEGER NOT NULL
);
COMMIT;
