-- A row for each player who could have been attacked, guarded or divined on a night whose target is known.
WITH nights AS (
    SELECT population, village, day, kind::TEXT AS action, actor, target AS picked, basis,
        row_number() OVER (ORDER BY village, day, kind, actor, target) AS observation
    FROM actions JOIN games USING (village)
    WHERE (kind IN ('attack', 'guard') AND day >= first_vote_day OR kind = 'divine') AND talk_read AND winner IS NOT NULL
)
SELECT
    population, village, day, action, observation, basis, name AS target, name = picked AS chosen,
    coalesce((
        SELECT any_value(role) FROM all_claims AS c
        WHERE c.village = nights.village AND speaker = name AND c.day <= nights.day AND coalesce(ended > nights.day, true)
    ), 'none') AS claim,
    (SELECT count(*) FROM events AS e WHERE e.village = nights.village AND kind = 'divined' AND e.target = name
        AND e.day <= nights.day AND species = 'human') AS human_verdicts,
    (SELECT count(*) FROM events AS e WHERE e.village = nights.village AND kind = 'divined' AND e.target = name
        AND e.day <= nights.day AND species = 'werewolf') AS werewolf_verdicts
FROM nights JOIN players USING (village)
WHERE if(action = 'attack', role <> 'werewolf', role IS NOT NULL AND name IS DISTINCT FROM actor)
    AND (last_day > day OR last_day = day AND fate NOT IN ('executed', 'sudden'))
