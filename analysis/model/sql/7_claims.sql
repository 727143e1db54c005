-- The choice of a claim, with one row for each option. Its twin in Python is sim/agents/human/claims.py.
-- Each day, after the standing seers and mediums have reported, players decide one after another
-- whether to change their claim, knowing the changes made before theirs.

-- The logs show the order of the changes, but not when in between a player chose to stay. So places
-- are dealt by a fixed lot, and those who changed share their places out in the order that was seen.
CREATE OR REPLACE TEMP TABLE turns AS
WITH dealt AS (
    SELECT
        village, day, seat, claim_seq, claim <> was AS changes,
        row_number() OVER (PARTITION BY village, day ORDER BY md5(concat_ws(' ', village, day, seat))) - 1 AS lot,
        count(*) OVER (PARTITION BY village, day) AS speakers
    FROM standing WHERE day >= 1 AND is_alive
)
SELECT
    village, day, seat, speakers,
    if(changes, list_sort(list(lot) OVER alike)[row_number() OVER (alike ORDER BY claim_seq)], lot) AS place
FROM dealt
WINDOW alike AS (PARTITION BY village, day, changes);

CREATE OR REPLACE TEMP TABLE claim_options AS
WITH power_plays AS (  -- with a majority, the werewolves' side follows a rule instead
    SELECT village, day, unnest(['werewolf', 'possessed']) AS role FROM standing WHERE is_alive GROUP BY village, day
    HAVING 2 * count(*) FILTER (standing.role IN ('werewolf', 'possessed')) > count(*)
),
deciders AS (
    SELECT
        *,
        CASE
            WHEN role IN ('werewolf', 'possessed')
                THEN list_filter(['seer', 'medium', 'bodyguard', 'possessed', 'werewolf', 'none'], lambda c: c <> was)
            WHEN was = 'none' THEN [role]
            ELSE ['none']
        END AS changes_open,
        if(list_contains(changes_open, claim), claim, 'stay') AS chosen,
        row_number() OVER (ORDER BY village, day, seat) AS observation
    FROM standing JOIN turns USING (village, day, seat) ANTI JOIN power_plays USING (village, day, role)
    WHERE role NOT IN ('villager', 'hamster')
),
around AS (
    SELECT
        observation, other.is_alive, other.place > deciders.place AS waits,
        if(other.place < deciders.place, other.claim, other.was) AS now,
        deciders.role = 'werewolf' AND other.role = 'werewolf' AS in_pack
    FROM deciders JOIN (FROM standing LEFT JOIN turns USING (village, day, seat)) AS other USING (village, day)
),
moments AS (
    SELECT
        observation,
        count(*) FILTER (now = 'seer') AS all_seers,
        count(*) FILTER (now = 'medium') AS all_mediums,
        count(*) FILTER (is_alive AND now = 'seer') AS seers,
        count(*) FILTER (is_alive AND now = 'medium') AS mediums,
        count(*) FILTER (is_alive AND now = 'seer' AND in_pack) AS wolf_seers,
        count(*) FILTER (is_alive AND now = 'medium' AND in_pack) AS wolf_mediums,
        count(*) FILTER (now IN ('seer', 'medium') AND in_pack) AS wolf_fakes,
        count(*) FILTER (waits AND in_pack) AS partners_waiting,
        count(*) FILTER (is_alive AND now = 'bodyguard') AS bodyguards,
        count(*) FILTER (is_alive AND now IN ('werewolf', 'possessed')) AS confessions
    FROM around GROUP BY observation
),
heard AS (
    SELECT village, day, target AS seat, species, first_day
    FROM verdicts JOIN (SELECT village, day, seat AS speaker FROM standing WHERE was = 'seer') USING (village, day, speaker)
    WHERE voice = 'seer'
),
judged AS (
    SELECT
        village, day, seat,
        count(*) FILTER (species = 'human') AS humans,
        count(*) FILTER (species = 'werewolf') AS wolves,
        count(*) FILTER (species = 'werewolf' AND first_day = day) AS new_wolves
    FROM turns LEFT JOIN heard USING (village, day, seat)
    GROUP BY ALL
),
tallies AS (
    SELECT village, day, tally(list(verdict_class(humans, wolves))) AS tallied FROM judged GROUP BY ALL
)
SELECT
    village, day, 'claim' AS kind,
    CASE WHEN was <> 'none' THEN 'change' WHEN role = 'werewolf' THEN 'wolf' ELSE role END || '_claim' AS action,
    seat AS actor_seat, 'reported' AS basis, 1.0::DOUBLE AS weight, observation,
    option = chosen AS possible,
    paper_situation(seers, mediums, wolf_seers, wolf_mediums, tallied) AS paper_situation,
    if(action = 'wolf_claim' AND option NOT IN ('seer', 'medium'), 'stay', option) AS paper_choice,
    option, role AS actor, was AS claim,
    least(day, 6) AS talk_day,
    least((speakers - 1) // 2, 5) AS executions_left,
    ['early', 'middle', 'late'][3 * place // speakers + 1] AS turn,
    least(all_seers, 3) || '-' || least(all_mediums, 3) AS formation,
    least(seers, 3) AS seers, least(mediums, 3) AS mediums,
    least(wolf_fakes, 2) AS wolf_fakes, least(partners_waiting, 2) AS partners_waiting,
    least(bodyguards, 1) AS bodyguards, least(confessions, 1) AS confessions,
    CASE
        WHEN new_wolves > 0 THEN 'accused' WHEN wolves > 0 THEN 'werewolf' WHEN humans > 0 THEN 'human' ELSE 'none'
    END AS verdicts,
    coalesce(suspicion, 'unknown') AS suspicion, coalesce(credit, '-') AS credit
FROM (SELECT *, unnest(['stay'] || changes_open) AS option FROM deciders)
JOIN moments USING (observation)
JOIN judged USING (village, day, seat)
JOIN tallies USING (village, day)
LEFT JOIN (SELECT village, day + 1 AS day, seat, suspicion, credit FROM boards) USING (village, day, seat);
