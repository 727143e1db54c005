-- Format 1. A later format adds one numbered file, which turns the previous format into its own.
-- Tables named log_* hold what import read, and found_* what extract added. The views join them.
-- `seq` is a row's place within its village.

CREATE TABLE jinrolog (format_version INTEGER NOT NULL);
INSERT INTO jinrolog VALUES (0);

CREATE TABLE villages (
    village TEXT NOT NULL,
    source TEXT NOT NULL,
    winner TEXT,
    first_vote_day INTEGER NOT NULL,
    last_day INTEGER NOT NULL,
    collection TEXT,
    title TEXT,
    problem TEXT
);

-- A checksum of each village as it was read, so that reading it again changes nothing.
CREATE TABLE log_digests (village TEXT NOT NULL, digest TEXT NOT NULL);

CREATE TABLE log_players (
    village TEXT NOT NULL,
    name TEXT NOT NULL,
    role TEXT,
    last_day INTEGER NOT NULL,
    fate TEXT NOT NULL,
    fate_basis TEXT,
    login TEXT,
    seq INTEGER NOT NULL
);

CREATE TABLE posts (
    village TEXT NOT NULL,
    post_no INTEGER,
    day INTEGER NOT NULL,
    speaker TEXT NOT NULL,
    channel TEXT NOT NULL,
    text TEXT NOT NULL,
    turn INTEGER,
    seq INTEGER NOT NULL
);

CREATE TABLE log_actions (
    village TEXT NOT NULL,
    day INTEGER NOT NULL,
    kind TEXT NOT NULL,
    actor TEXT,
    target TEXT NOT NULL,
    basis TEXT NOT NULL,
    revote INTEGER NOT NULL,
    seq INTEGER NOT NULL
);

CREATE TABLE log_events (
    village TEXT NOT NULL,
    day INTEGER NOT NULL,
    post_no INTEGER,
    speaker TEXT NOT NULL,
    kind TEXT NOT NULL,
    role TEXT,
    target TEXT,
    species TEXT,
    rule_id TEXT,
    span_start INTEGER,
    span_end INTEGER,
    dropped TEXT,
    seq INTEGER NOT NULL
);

CREATE TABLE notices (village TEXT NOT NULL, day INTEGER NOT NULL, text TEXT NOT NULL, seq INTEGER NOT NULL);

-- The villages that extract has been through, and the filters it used.
CREATE TABLE extractions (village TEXT NOT NULL, filters TEXT NOT NULL);

CREATE TABLE found_players AS FROM log_players;
CREATE TABLE found_actions AS FROM log_actions;
CREATE TABLE found_events AS FROM log_events;

CREATE VIEW players AS
SELECT
    logged.* REPLACE (
        coalesce(found.fate, logged.fate) AS fate,
        coalesce(found.fate_basis, logged.fate_basis) AS fate_basis
    )
FROM log_players AS logged
LEFT JOIN found_players AS found
    ON found.village = logged.village AND found.name = logged.name AND logged.fate = 'unknown';

CREATE VIEW actions AS
FROM log_actions
UNION ALL
SELECT found_actions.* REPLACE (found_actions.seq + 1000000 AS seq)
FROM found_actions ANTI JOIN log_actions USING (village, day, kind);

CREATE VIEW candidates AS
FROM log_events
UNION ALL
SELECT * REPLACE (seq + 1000000 AS seq) FROM found_events;

CREATE VIEW events AS
SELECT * EXCLUDE (dropped) FROM candidates WHERE dropped IS NULL;

CREATE VIEW dropped AS
SELECT * EXCLUDE (dropped), dropped AS reason FROM candidates WHERE dropped IS NOT NULL;

-- The villages that statistics may count. Games of different populations are never pooled: people
-- are one, and programs one for each source, simulated agent and size (`simulated human 16`).
-- `talk_read` says that a village with no events really has none.
CREATE VIEW games AS
SELECT
    villages.* EXCLUDE (problem),
    size,
    CASE
        WHEN source IN ('csv', 'site', 'jindolf') THEN 'people'
        WHEN source = 'simulated' THEN concat_ws(' ', source, collection, size)
        ELSE concat_ws(' ', source, size)
    END AS population,
    source IN ('aiwolf', 'simulated') OR village IN (SELECT village FROM extractions) AS talk_read
FROM villages
JOIN (SELECT village, count(*) AS size FROM log_players GROUP BY village) USING (village)
WHERE problem IS NULL;

-- Each claim of a role, and the day it ended by a retraction or by the claim of another role.
CREATE VIEW claims AS
SELECT claim.village, claim.speaker, claim.role, claim.day, min(later.day) AS ended
FROM events AS claim
LEFT JOIN (FROM events WHERE kind IN ('co', 'retract_co')) AS later
    ON later.village = claim.village AND later.speaker = claim.speaker AND later.seq > claim.seq
    AND if(later.kind = 'co', later.role <> claim.role, coalesce(later.role = claim.role, true))
WHERE claim.kind = 'co'
GROUP BY claim.village, claim.speaker, claim.role, claim.day, claim.seq;

-- The seer and medium claims that stand at the end of day 1 (`3-1`), and who is behind them, a character
-- each: 真 the real one, 狂 the possessed, 狼 a werewolf, 村 anyone else, ? an unknown role.
CREATE VIEW formations AS
WITH standing AS (
    SELECT DISTINCT
        claims.village,
        speaker,
        claims.role AS claimed,
        coalesce(
            list_position([claimed, 'possessed', 'werewolf'], log_players.role), if(log_players.role IS NULL, 5, 4)
        ) AS place,
        '真狂狼村?'[place] AS mark
    FROM claims JOIN log_players ON log_players.village = claims.village AND name = speaker
    WHERE day <= 1 AND coalesce(ended > 1, true)
)
SELECT
    village,
    count(*) FILTER (claimed = 'seer') || '-' || count(*) FILTER (claimed = 'medium') AS formation,
    coalesce(string_agg(mark, '' ORDER BY place) FILTER (claimed = 'seer'), '') AS seers,
    coalesce(string_agg(mark, '' ORDER BY place) FILTER (claimed = 'medium'), '') AS mediums
FROM games LEFT JOIN standing USING (village)
WHERE talk_read
GROUP BY village;
