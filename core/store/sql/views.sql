-- The views of the current format. They hold no data, so they are made afresh whenever this file changes.
-- They are stored as parsed, so use only syntax that the oldest DuckDB allowed reads back: CASE, and not if().
-- `source_traits` and `role_traits` come first, from core/sources.py and core/roles.py.
-- Tables named log_* hold what import read, and found_* what extract added.

CREATE OR REPLACE VIEW players AS
SELECT
    logged.* REPLACE (
        coalesce(found.fate, logged.fate) AS fate,
        coalesce(found.fate_basis, logged.fate_basis) AS fate_basis
    )
FROM log_players AS logged
LEFT JOIN found_players AS found
    ON found.village = logged.village AND found.name = logged.name AND logged.fate = 'unknown';

CREATE OR REPLACE VIEW actions AS
FROM log_actions
UNION ALL
SELECT found_actions.* REPLACE (found_actions.seq + 1000000 AS seq)
FROM found_actions ANTI JOIN log_actions USING (village, day, kind);

CREATE OR REPLACE VIEW candidates AS
FROM log_events
UNION ALL
SELECT * REPLACE (seq + 1000000 AS seq) FROM found_events;

-- `provisional` is as in core/records.py: a leader's call that no final one replaced.
CREATE OR REPLACE VIEW events AS
SELECT * EXCLUDE (dropped), kind LIKE 'decide%' AND coalesce(rule_id, '') LIKE '%provisional%' AS provisional
FROM candidates
WHERE dropped IS NULL;

-- `reason` is a sentence that may name a post, a day or a rule. `cause` is its kind, to group by.
CREATE OR REPLACE VIEW dropped AS
SELECT
    * EXCLUDE (dropped),
    dropped AS reason,
    CASE
        WHEN dropped IN ('a question', 'a supposition', 'a guess', 'a quotation') THEN substr(dropped, 3)
        WHEN dropped IN ('negated', 'correction') THEN dropped
        WHEN dropped LIKE 'vetoed by %' THEN 'veto'
        WHEN regexp_matches(dropped, 'joke') THEN 'joke'
        WHEN regexp_matches(dropped, 'repeat|already reported|earlier report') THEN 'repeat'
        WHEN regexp_matches(dropped, 'overrides|better-supported|full report|corrected') THEN 'overridden'
        WHEN regexp_matches(dropped, 'standing claim|speaker claims') THEN 'no_claim'
        WHEN regexp_matches(dropped, 'due yet|announced on|no vote|possible yet|tonight') THEN 'wrong_day'
        WHEN regexp_matches(dropped, 'target|speaks of the executed|victim|about the speaker') THEN 'wrong_target'
        ELSE 'unsupported'
    END AS cause
FROM candidates
WHERE dropped IS NOT NULL;

-- The candidates as extraction left them, before the user's corrections. Accuracy is measured on these.
CREATE OR REPLACE VIEW uncorrected_candidates AS
SELECT * REPLACE (nullif(dropped, 'correction') AS dropped)
FROM candidates
WHERE rule_id IS DISTINCT FROM 'correction';

-- The villages that statistics may count: finished, without a problem, and not in an unknown language.
-- Games of different populations
-- are never pooled. People form one for each site, and programs one for each source, simulated agent and
-- size (`simulated human 16`). `talk_read` says that a village with no events really has none.
CREATE OR REPLACE VIEW games AS
SELECT
    villages.* EXCLUDE (problem, finished),
    size,
    CASE
        WHEN people THEN traits.population
        WHEN source = 'simulated' THEN concat_ws(' ', source, collection, size)
        ELSE concat_ws(' ', coalesce(traits.population, source), size)
    END AS population,
    NOT coalesce(free_talk, true) OR village IN (SELECT village FROM extractions) AS talk_read
FROM villages
JOIN (SELECT village, count(*) AS size FROM log_players GROUP BY village) USING (village)
LEFT JOIN source_traits AS traits USING (source)
WHERE problem IS NULL AND finished
    AND village NOT IN (SELECT village FROM extractions WHERE language = 'unknown');

-- Each claim of a role, and the day it ended by a retraction or by the claim of another role. It follows
-- core/state.py: only living players count, on the days of play; a repeated claim is not a new one; and a
-- result from somebody who has never claimed is a claim.
CREATE OR REPLACE VIEW all_claims AS
WITH heard AS (
    SELECT
        events.village, speaker, day, events.seq, kind = 'retract_co' AS retracts,
        kind IN ('divined', 'identified') AS is_result,
        CASE kind WHEN 'divined' THEN 'seer' WHEN 'identified' THEN 'medium' ELSE events.role END AS role,
        row_number() OVER (PARTITION BY events.village, speaker ORDER BY day, events.seq) AS place
    FROM events
    JOIN villages ON villages.village = events.village
    JOIN log_players AS speakers ON speakers.village = events.village AND speakers.name = speaker
    LEFT JOIN log_players AS targets ON targets.village = events.village AND targets.name = target
    WHERE day BETWEEN greatest(first_vote_day - 1, 0)
            AND greatest(first_vote_day - 1, least(speakers.last_day, villages.last_day))
        AND (target IS NULL OR targets.name IS NOT NULL)
        AND CASE
            WHEN kind IN ('divined', 'identified') THEN target IS NOT NULL AND species IS NOT NULL
            ELSE kind = 'retract_co' OR (kind = 'co' AND events.role IS NOT NULL)
        END
),
changes AS (
    FROM heard
    QUALIFY NOT is_result OR place = min(place) FILTER (NOT retracts) OVER (PARTITION BY village, speaker)
),
stated AS (
    SELECT claim.*, min(later.place) AS end_place, min(later.day) AS ended
    FROM changes AS claim
    LEFT JOIN changes AS later
        ON later.village = claim.village AND later.speaker = claim.speaker AND later.place > claim.place
        AND CASE WHEN later.retracts THEN coalesce(later.role = claim.role, true) ELSE later.role <> claim.role END
    WHERE NOT claim.retracts
    GROUP BY claim.village, claim.speaker, claim.day, claim.seq, claim.retracts, claim.is_result, claim.role, claim.place
)
SELECT village, speaker, role, min(day) AS day, ended, arg_min(seq, place) AS seq, bool_and(is_result) AS implied
FROM stated
GROUP BY village, speaker, role, end_place, ended;

-- The claims that were made in words, and not only implied by a result.
CREATE OR REPLACE VIEW claims AS
SELECT * EXCLUDE (implied) FROM all_claims WHERE NOT implied;

-- The seer and medium claims that stand at the end of the first day with talk (`3-1`), and who is behind
-- them, a character each: 真 the real one, 狂 a human on the werewolves' side, 狼 a werewolf, 狐 the
-- hamster's side, 村 anyone else, ? an unknown role.
CREATE OR REPLACE VIEW formations AS
WITH first_talk AS (
    SELECT village, coalesce(min(day), 1) AS first_day
    FROM villages LEFT JOIN (
        SELECT DISTINCT village, day FROM posts WHERE channel = 'public' AND day BETWEEN 1 AND 2
    ) USING (village)
    GROUP BY village
),
standing AS (
    SELECT DISTINCT
        claims.village,
        speaker,
        claims.role AS claimed,
        CASE
            WHEN log_players.role IS NULL THEN '?'
            WHEN log_players.role = claims.role THEN '真'
            WHEN species = 'werewolf' THEN '狼'
            WHEN side = 'werewolf' THEN '狂'
            WHEN side = 'hamster' THEN '狐'
            ELSE '村'
        END AS mark
    FROM all_claims AS claims
    JOIN first_talk ON first_talk.village = claims.village
    JOIN log_players ON log_players.village = claims.village AND name = speaker
    LEFT JOIN role_traits ON role_traits.role = log_players.role
    WHERE day <= first_day AND coalesce(ended > first_day, true)
)
SELECT
    village,
    count(*) FILTER (claimed = 'seer') || '-' || count(*) FILTER (claimed = 'medium') AS formation,
    coalesce(string_agg(mark, '' ORDER BY instr('真狂狼狐村?', mark)) FILTER (claimed = 'seer'), '') AS seers,
    coalesce(string_agg(mark, '' ORDER BY instr('真狂狼狐村?', mark)) FILTER (claimed = 'medium'), '') AS mediums
FROM games LEFT JOIN standing USING (village)
WHERE talk_read
GROUP BY village;

-- Who leans which way on whom: as read from free talk, and as programs say it with ESTIMATE.
CREATE OR REPLACE VIEW opinions AS
FROM found_opinions
UNION ALL
SELECT
    village, day, post_no, speaker, target, CASE WHEN side = 'village' THEN -1 ELSE 1 END, 'protocol',
    concat_ws(' ', 'ESTIMATE', target, upper(role)), NULL, NULL, seq
FROM log_events JOIN role_traits USING (role)
WHERE kind = 'estimate' AND dropped IS NULL AND target <> speaker;

-- Which public post turns to which other player: by citing an earlier post of theirs (>>12), or by name.
CREATE OR REPLACE VIEW replies AS
WITH citations AS (
    SELECT
        village, day, post_no, speaker,
        translate(
            unnest(regexp_extract_all(text, '[>＞]{2}([0-9０-９]{1,6})', 1)), '０１２３４５６７８９', '0123456789'
        )::INTEGER AS cited_post
    FROM posts
    WHERE channel = 'public' AND village NOT IN (SELECT village FROM villages WHERE source = 'ruru')
    UNION ALL
    SELECT village, day, post_no, speaker, cited_post FROM links  -- るる鯖 numbers each day's posts anew
)
SELECT DISTINCT citations.* EXCLUDE (cited_post), cited.speaker AS target, 'citation' AS form, cited_post
FROM citations
JOIN posts AS cited ON cited.village = citations.village AND cited.post_no = cited_post
WHERE cited_post < citations.post_no AND cited.channel = 'public' AND cited.speaker <> citations.speaker
UNION ALL
SELECT * EXCLUDE (seq), NULL FROM found_addresses;

-- The players who can be chosen on each day of a game whose roles are all known: the living, without the dummy.
-- `claim` is the role that they claim when the day's talk ends.
CREATE OR REPLACE VIEW player_days AS
WITH lived AS (
    SELECT village, population, name, role, unnest(range(first_vote_day - 1, players.last_day + 1)) AS day
    FROM players JOIN games USING (village)
    WHERE talk_read AND players.last_day >= first_vote_day AND village NOT IN (SELECT village FROM players WHERE role IS NULL)
)
SELECT lived.*, arg_max(claims.role, claims.seq) AS claim
FROM lived
LEFT JOIN all_claims AS claims
    ON claims.village = lived.village AND speaker = name AND claims.day <= lived.day AND coalesce(ended > lived.day, true)
GROUP BY ALL;

-- Each living player's last opinion of each other one when a day's talk ends, voiced on `since`.
CREATE OR REPLACE VIEW held_opinions AS
WITH daily AS (
    SELECT village, day AS since, speaker, target, arg_max(lean, seq) AS lean FROM opinions GROUP BY ALL
)
SELECT daily.*, unnest(range(since, least(
    speakers.last_day + 1, targets.last_day + 1,
    coalesce(lead(since) OVER (PARTITION BY daily.village, speaker, target ORDER BY since), speakers.last_day + 1)
))) AS day
FROM daily
JOIN log_players AS speakers ON speakers.village = daily.village AND speakers.name = speaker
JOIN log_players AS targets ON targets.village = daily.village AND targets.name = target;
