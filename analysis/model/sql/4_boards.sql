-- The public board each evening, as the features that choices depend on. docs/model.md defines them,
-- and sim/agents/human/evening.py is the twin in Python.

CREATE OR REPLACE TEMP TABLE situations AS
SELECT
    village, day,
    least(round, 5) AS round,
    least((bit_count(alive) - 1) // 2, 5) AS executions_left,
    count(*) FILTER (is_alive AND claim = 'seer') AS seers,
    count(*) FILTER (is_alive AND claim = 'medium') AS mediums,
    count(*) FILTER (is_alive AND claim = 'seer' AND role = 'werewolf') AS wolf_seers,
    count(*) FILTER (is_alive AND claim = 'medium' AND role = 'werewolf') AS wolf_mediums,
    least(count(*) FILTER (claim = 'seer'), 3) || '-' || least(count(*) FILTER (claim = 'medium'), 3) AS formation
FROM days JOIN standing USING (village, day)
GROUP BY village, day, days.round, alive;

CREATE OR REPLACE TEMP TABLE boards AS
WITH judged AS (  -- a seer is exposed if no world has their claim true
    SELECT
        village, day, standing.seat,
        count(*) FILTER (holds(whites, standing.seat)) AS humans,
        count(*) FILTER (holds(blacks, standing.seat)) AS wolves,
        count(*) FILTER (holds(whites, standing.seat) AND as_true IS DISTINCT FROM 0) AS credible_humans,
        count(*) FILTER (holds(blacks, standing.seat) AND as_true IS DISTINCT FROM 0) AS credible_wolves,
        count(seer.seat) FILTER (as_true IS DISTINCT FROM 0) AS credible_seers
    FROM standing
    LEFT JOIN (FROM claimants JOIN odds USING (village, day, seat) WHERE claim = 'seer') AS seer USING (village, day)
    GROUP BY ALL
)
SELECT
    village, day, seat, role, is_alive, humans, wolves, claim_day, claim_seq,
    standing.claim AS claimed,
    if(standing.claim = 'none' AND posed, 'retracted', standing.claim) AS claim,
    CASE
        WHEN credible_wolves > 0 THEN if(credible_humans > 0, 'split', 'werewolf')
        WHEN credible_humans > 0 THEN if(credible_humans = credible_seers, 'cleared', 'human')
        ELSE 'none'
    END AS verdicts,
    grade(as_wolf, all_worlds) AS suspicion,
    if(standing.claim IN ('seer', 'medium'), grade(as_true, all_worlds), '-') AS credit,
    CASE
        WHEN standing.claim = 'none' THEN '-'
        WHEN count(*) OVER same_claim = 1 THEN 'none'
        WHEN bool_or(NOT is_alive AND fate = 'attacked') OVER same_claim THEN 'attacked'
        WHEN bool_or(NOT is_alive) OVER same_claim THEN 'executed'
        ELSE 'alive'
    END AS rivals,
    if(standing.claim <> was, 'yes', 'no') AS fresh,
    least(coalesce(bit_count(blacks), 0), 2) AS wolves_found,
    coalesce(whites, 0) AS whites,
    coalesce(blacks, 0) AS blacks
FROM standing
JOIN judged USING (village, day, seat)
JOIN odds USING (village, day, seat)
LEFT JOIN claimants USING (village, day, seat)
WINDOW same_claim AS (PARTITION BY village, day, standing.claim);

-- The verdicts in the situation of Hirata et al.'s Table 6: `h1w0=2` is two living players with one
-- human and no werewolf verdict.
CREATE OR REPLACE TEMP MACRO verdict_class(humans, wolves) AS 'h' || humans || 'w' || wolves;
CREATE OR REPLACE TEMP MACRO tally(classes) AS array_to_string(
    [class || '=' || len([c FOR c IN classes IF c = class]) FOR class IN list_sort(list_distinct(classes)) IF class <> 'h0w0'],
    ' '
);
CREATE OR REPLACE TEMP MACRO paper_situation(seers, mediums, wolf_seers, wolf_mediums, tallied) AS concat_ws(
    ' ',
    'seers=' || nullif(seers, 0), 'mediums=' || nullif(mediums, 0),
    'wolf_seers=' || nullif(wolf_seers, 0), 'wolf_mediums=' || nullif(wolf_mediums, 0),
    nullif(tallied, '')
);
