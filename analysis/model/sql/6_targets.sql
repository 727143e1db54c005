-- Each pick of a player, with one row for everybody who could have been picked. `possible` marks
-- who was. A pick of somebody who could not be, such as the player just executed or one divined
-- before, is left out. The twin in Python is sim/agents/human/agent.py.

CREATE OR REPLACE TEMP TABLE decisions AS
WITH picked AS (
    SELECT
        village, day, action, actor, min(basis) AS basis, min(weight) AS weight, bit_or(bit_of(target)) AS targets,
        row_number() OVER (ORDER BY village, day, action, actor) AS observation
    FROM picks GROUP BY village, day, action, actor
),
packs AS (
    SELECT village, coalesce(bit_or(bit_of(seat)) FILTER (role = 'werewolf'), 0) AS pack FROM seats GROUP BY village
),
divined_before AS (
    SELECT days.village, days.day, actor, bit_or(bit_of(target)) AS divined
    FROM days JOIN divinations ON divinations.village = days.village AND divinations.day < days.day
    GROUP BY ALL
),
tallies AS (
    SELECT village, day, tally(list(verdict_class(humans, wolves))) AS tallied FROM boards WHERE is_alive GROUP BY ALL
)
SELECT
    picked.*, situations.* EXCLUDE (village, day), alive, victim, gerd, leader, call, pack, own_role,
    if(action LIKE '%divine', 'divine', action) AS kind,
    kind = 'divine' AND leader IS NOT DISTINCT FROM actor AS leads,
    action IN ('attack', 'fake_divine') AS by_wolf,
    paper_situation(seers, mediums, if(by_wolf, wolf_seers, 0), if(by_wolf, wolf_mediums, 0), tallied) AS paper_situation,
    alive & ~coalesce(bit_of(executed), 0) & ~coalesce(bit_of(actor), 0) AS at_night,
    CASE kind
        WHEN 'execute' THEN alive
        WHEN 'attack' THEN (at_night & ~pack) | coalesce(bit_of(gerd), 0)
        WHEN 'divine' THEN at_night & ~(coalesce(divined, 0) | own_results)
        ELSE at_night
    END AS offered
FROM picked
JOIN days USING (village, day)
JOIN situations USING (village, day)
JOIN tallies USING (village, day)
JOIN packs USING (village)
LEFT JOIN divine_calls USING (village, day)
LEFT JOIN divined_before USING (village, day, actor)
LEFT JOIN (SELECT village, day, seat AS actor, role AS own_role, whites | blacks AS own_results FROM boards)
    USING (village, day, actor)
WHERE targets & offered <> 0;

CREATE OR REPLACE TEMP TABLE target_options AS
SELECT
    village, day, kind, action, actor AS actor_seat, basis, weight, observation, seat,
    holds(targets, seat) AS possible,
    paper_situation,
    if(seat = gerd, 'nobody', if(claimed IN ('seer', 'medium'), claimed, 'none') || '_' || verdict_class(humans, wolves))
        AS paper_choice,
    round, executions_left, formation, least(seers, 3) AS seers, least(mediums, 3) AS mediums,
    if(seat = gerd, 'nobody', claim) AS claim, verdicts, suspicion, credit, rivals, fresh, wolves_found,
    CASE WHEN leads THEN 'leader' WHEN kind = 'divine' THEN own_role ELSE '-' END AS actor,
    CASE
        WHEN leader IS NOT NULL AND call IS NULL THEN 'unknown' WHEN seat = call AND NOT leads THEN 'yes' ELSE 'no'
    END AS called,
    CASE
        WHEN action IN ('fake_divine', 'possessed_divine') AND NOT leads THEN CASE
            WHEN seat = victim THEN 'victim'
            WHEN by_wolf AND role = 'werewolf' THEN 'partner'
            ELSE '-'
        END
        WHEN action = 'attack' AND claimed IN ('seer', 'medium') THEN CASE
            WHEN whites & pack <> 0 OR blacks & ~pack <> 0 THEN 'wrong'
            WHEN blacks <> 0 THEN 'found_wolf'
            WHEN if(claimed = 'seer', seers - wolf_seers, mediums - wolf_mediums) = 1 THEN 'only_human'
            ELSE 'right'
        END
        ELSE '-'
    END AS knowledge,
    -- With an even number alive, a night without a death gives the village one more execution.
    if(seat = gerd, if(bit_count(alive) % 2 = 1, 'free', 'costly'), '-') AS passing,
    role AS true_role
FROM decisions JOIN boards USING (village, day)
WHERE holds(offered, seat);
