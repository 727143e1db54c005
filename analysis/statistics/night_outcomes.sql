-- What came of the attacks and true divinations in `choices` that a log records? An attack `killed`, or
-- its target was `guarded`, or `survived` it as a hamster does. A divination `cursed` a player who dies of
-- it, or else found a `human` or a `werewolf`.
WITH picks AS (
    SELECT population, choices.village, day, action, target, role, players.last_day = day AND fate = 'attacked' AS died
    FROM choices JOIN players ON players.village = choices.village AND name = target
    WHERE action IN ('attack', 'divine') AND chosen AND basis = 'recorded' AND claim <> 'nobody'
),
guards AS (
    SELECT DISTINCT village, day, target, true AS guarded FROM actions WHERE kind = 'guard'
),
outcomes AS (
    SELECT
        population, action,
        CASE
            WHEN action = 'divine' THEN if(died AND side = 'hamster', 'cursed', species)
            WHEN guarded THEN 'guarded'
            WHEN died THEN 'killed'
            ELSE 'survived'
        END AS outcome
    FROM picks JOIN role_traits USING (role) LEFT JOIN guards USING (village, day, target)
)
SELECT population, action, outcome, count(*) AS count, (sum(count(*)) OVER (PARTITION BY population, action))::BIGINT AS total
FROM outcomes
GROUP BY population, action, outcome
ORDER BY population, action, count DESC, outcome;
