-- Format 3.

-- What extract finds in the discussion. The views `opinions` and `replies` add what needs no extraction.
CREATE TABLE found_opinions (
    village TEXT NOT NULL,
    day INTEGER NOT NULL,
    post_no INTEGER,
    speaker TEXT NOT NULL,
    target TEXT NOT NULL,
    lean DOUBLE NOT NULL,
    form TEXT NOT NULL,
    words TEXT NOT NULL,
    span_start INTEGER,
    span_end INTEGER,
    seq INTEGER NOT NULL
);

CREATE TABLE found_addresses (
    village TEXT NOT NULL,
    day INTEGER NOT NULL,
    post_no INTEGER,
    speaker TEXT NOT NULL,
    target TEXT NOT NULL,
    form TEXT NOT NULL,
    seq INTEGER NOT NULL
);

-- The language that the talk was read in, such as 'ja', or 'unknown' if it is in none that has rules.
ALTER TABLE extractions ADD COLUMN language TEXT;

-- What るる鯖 shows beside a public post, and where each of its >>n leads. See core/records.py.
CREATE TABLE post_labels (village TEXT NOT NULL, post_no INTEGER NOT NULL, label TEXT NOT NULL, seq INTEGER NOT NULL);

CREATE TABLE links (
    village TEXT NOT NULL,
    day INTEGER NOT NULL,
    post_no INTEGER,
    speaker TEXT NOT NULL,
    words TEXT NOT NULL,
    cited_post INTEGER,
    seq INTEGER NOT NULL
);

-- The post that a correction was written for. It is noted when the village is about to be replaced, since
-- the line's number may then come to mean another post.
CREATE TABLE corrected_posts (
    village TEXT NOT NULL, line TEXT NOT NULL, day INTEGER NOT NULL, speaker TEXT NOT NULL, text TEXT NOT NULL
);
