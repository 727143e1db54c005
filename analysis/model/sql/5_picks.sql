-- Whom players were seen to pick. Several rows for one pick mean that the target was one of them:
-- leaving such picks out would bias the rest, since a werewolf's execution is always evident and a
-- human's is not.

CREATE OR REPLACE TEMP TABLE unexplained_deaths AS
SELECT village, day, seat, is_last, ends_at_night, executed, victim
FROM days JOIN seats USING (village)
WHERE last_day = day AND fate = 'unknown' AND round > 0;

-- The one new result that a standing seer gives in the morning was divined, or made up, the night before.
CREATE OR REPLACE TEMP TABLE divinations AS
WITH reported AS (
    SELECT verdicts.village, verdicts.day - 1 AS day, speaker AS actor, any_value(target) AS target
    FROM verdicts
    JOIN standing ON (standing.village, standing.day, seat) = (verdicts.village, verdicts.day, speaker)
    WHERE voice = 'seer' AND first_day = verdicts.day AND was = 'seer' AND role IN ('werewolf', 'possessed')
    GROUP BY ALL
    HAVING count(*) = 1
)
SELECT *, 'reported' AS basis FROM reported
UNION ALL
SELECT village, day, actor, target, basis FROM deeds WHERE kind = 'divine' AND actor IS NOT NULL;

-- Seers often divine whom the village calls for. The target of the earliest claimant still alive stands
-- for that call, which is null if that target was never told.
CREATE OR REPLACE TEMP TABLE divine_calls AS
WITH leaders AS (
    SELECT village, day, arg_min(seat, (claim_day, claim_seq)) AS leader
    FROM standing JOIN days USING (village, day)
    WHERE claim = 'seer' AND is_alive AND seat IS DISTINCT FROM executed
    GROUP BY ALL
)
SELECT village, day, leader, min(target) AS call
FROM leaders LEFT JOIN (SELECT *, actor AS leader FROM divinations) USING (village, day, leader)
GROUP BY ALL;

-- On 人狼BBS the werewolves may pass, which is stored as an attack on the long dead Gerd. Unless it is on
-- record, the attack of a quiet night was a pass or hit the player guarded; if a guard went unreported,
-- nothing is known. The attack that wins a game is never told, but it was no pass.
CREATE OR REPLACE TEMP TABLE attacks AS
WITH told AS (
    SELECT village, day, target, basis FROM deeds JOIN days USING (village, day)
    WHERE kind = 'attack' AND (basis = 'recorded' OR NOT is_quiet)
),
untold AS (FROM days ANTI JOIN told USING (village, day)),
quiet AS (
    SELECT village, day, gerd, if(basis = 'recorded', NULL, target) AS guarded
    FROM untold LEFT JOIN (FROM deeds WHERE kind = 'guard') USING (village, day)
    WHERE is_quiet AND (target IS NOT NULL OR NOT may_be_foiled)
)
FROM told
UNION ALL
SELECT village, day, seat, coalesce(fate_basis, 'inferred') FROM untold JOIN seats USING (village) WHERE seat = victim
UNION ALL
SELECT village, day, seat, 'inferred' FROM unexplained_deaths SEMI JOIN untold USING (village, day)
WHERE victim IS NULL AND (ends_at_night OR NOT is_last)
UNION ALL
SELECT village, day, unnest(list_distinct([gerd, guarded])), 'inferred' FROM quiet;

-- A guard is reported more often after a quiet night, and a foiled attack is known only then. The known
-- ones of such nights are weighted so that they have the share that these nights really have.
CREATE OR REPLACE TEMP TABLE night_picks AS
WITH nights AS (
    SELECT village, day, is_quiet AND may_be_foiled AS is_quiet, is_last, 'attack' AS action, NULL::INT AS actor
    FROM days WHERE round > 0
    UNION ALL
    SELECT village, day, is_quiet, is_last, 'guard', seat
    FROM days JOIN seats USING (village)
    WHERE round > 0 AND role = 'bodyguard' AND last_day >= day AND seat IS DISTINCT FROM executed
),
known AS (
    SELECT village, day, 'guard' AS action, actor, target, basis FROM deeds WHERE kind = 'guard'
    UNION ALL
    SELECT village, day, 'attack', NULL, target, basis FROM attacks
),
seen AS (
    SELECT nights.*, target, basis
    FROM nights LEFT JOIN known
        ON (known.village, known.day, known.action) = (nights.village, nights.day, nights.action)
        AND known.actor IS NOT DISTINCT FROM nights.actor
),
-- Games on record show every night, and must not dilute the rates of the others.
unrecorded AS (FROM seen ANTI JOIN (FROM deeds WHERE basis = 'recorded' AND kind = 'vote') USING (village)),
rates AS (
    SELECT
        action, is_quiet,
        count(DISTINCT (village, day, actor)) FILTER (target IS NOT NULL) / count(DISTINCT (village, day, actor)) AS known
    FROM unrecorded WHERE NOT is_last GROUP BY ALL
)
SELECT
    village, day, seen.action, actor, target, basis,
    if(seen.is_quiet AND basis <> 'recorded', coalesce(nullif(deadly.known, 0) / nullif(quiet.known, 0), 1), 1) AS weight
FROM seen
LEFT JOIN rates AS quiet ON quiet.action = seen.action AND quiet.is_quiet
LEFT JOIN rates AS deadly ON deadly.action = seen.action AND NOT deadly.is_quiet
WHERE target IS NOT NULL;

CREATE OR REPLACE TEMP TABLE picks AS
SELECT village, day, 'execute' AS action, NULL::INT AS actor, seat AS target, coalesce(fate_basis, 'inferred') AS basis, 1.0::DOUBLE AS weight
FROM days JOIN seats USING (village) WHERE seat = executed
UNION ALL
SELECT village, day, 'execute', NULL, seat, 'inferred', 1 FROM unexplained_deaths WHERE executed IS NULL
UNION ALL
FROM night_picks
UNION ALL
SELECT
    village, day,
    CASE role WHEN 'seer' THEN 'divine' WHEN 'werewolf' THEN 'fake_divine' ELSE 'possessed_divine' END,
    actor, target, basis, 1
FROM divinations JOIN (SELECT village, seat AS actor, role FROM seats) USING (village, actor);
