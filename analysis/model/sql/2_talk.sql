-- The claims and results that stand each evening. Its twin in Python is sim/agents/notes.py.

-- Each change of a player's claim. A retraction counts if it names the role claimed, or none.
CREATE OR REPLACE TEMP TABLE claim_changes AS
WITH said AS (
    SELECT *, last_value(if(kind = 'co', role, NULL) IGNORE NULLS) OVER earlier AS last_claimed
    FROM statements
    WHERE kind IN ('co', 'retract_co')
    WINDOW earlier AS (PARTITION BY village, speaker ORDER BY day, seq)
)
SELECT
    village, day, seq, speaker AS seat,
    if(kind = 'co' AND role NOT IN ('villager', 'hamster'), role, 'none') AS claim
FROM said
WHERE kind = 'co' OR coalesce(role = last_claimed, true)
QUALIFY claim <> lag(claim, 1, 'none') OVER (PARTITION BY village, speaker ORDER BY day, seq);

-- Every player on every day, dead or alive. `was` is the claim of the evening before, and `posed`
-- says that the player has ended some day as a seer or medium.
CREATE OR REPLACE TEMP TABLE standing AS
WITH last_change AS (
    SELECT village, seat, day, arg_max(claim, seq) AS claim, max(seq) AS seq FROM claim_changes GROUP BY ALL
)
SELECT
    village, day, seat, role, last_day >= day AS is_alive, fate,
    coalesce(last_change.claim, 'none') AS claim,
    last_change.day AS claim_day,
    last_change.seq AS claim_seq,
    lag(coalesce(last_change.claim, 'none'), 1, 'none') OVER so_far AS was,
    coalesce(bool_or(last_change.claim IN ('seer', 'medium')) OVER so_far, false) AS posed
FROM (FROM days JOIN seats USING (village)) AS grid
ASOF LEFT JOIN last_change USING (village, seat, day)
WINDOW so_far AS (PARTITION BY village, seat ORDER BY day);

-- The last word of each player about each target, by the role it is said in.
CREATE OR REPLACE TEMP TABLE verdicts AS
SELECT
    days.village, days.day, speaker, target, voice,
    arg_max(species, (said.day, seq)) AS species,
    min(said.day) AS first_day
FROM days
JOIN statements AS said ON said.village = days.village AND said.day <= days.day
JOIN (VALUES ('divined', 'seer'), ('identified', 'medium')) AS voices (kind, voice)
    ON said.kind IN (voices.kind, 'retract_result')
WHERE target IS NOT NULL
GROUP BY ALL
HAVING arg_max(said.kind, (said.day, seq)) <> 'retract_result';

-- Those who stand as seer or medium, dead or alive, with whom they call human and werewolf.
CREATE OR REPLACE TEMP TABLE claimants AS
SELECT
    standing.village, standing.day, seat, claim,
    coalesce(bit_or(bit_of(target)) FILTER (species = 'human'), 0) AS whites,
    coalesce(bit_or(bit_of(target)) FILTER (species = 'werewolf'), 0) AS blacks
FROM standing
LEFT JOIN verdicts ON (verdicts.village, verdicts.day, speaker, voice) = (standing.village, standing.day, seat, claim)
WHERE claim IN ('seer', 'medium')
GROUP BY ALL;
