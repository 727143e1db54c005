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
