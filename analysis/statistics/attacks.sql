-- Whom do wolves attack? Of the nights on which a kind of player is there to be attacked, those on
-- which one is. `chance` is the rate if the wolves drew lots among the living who are not wolves.
-- The attack on Gerd is no choice and is left out.
WITH nights AS (
    SELECT DISTINCT population, village, day, target
    FROM actions JOIN games USING (village)
    WHERE kind = 'attack' AND day >= first_vote_day AND talk_read
),
living AS (
    SELECT nights.*, name, role
    FROM nights JOIN players USING (village)
    WHERE role <> 'werewolf' AND (last_day > day OR last_day = day AND fate NOT IN ('executed', 'sudden'))
),
claiming AS (
    SELECT living.village, living.day, name, any_value(claims.role) AS claimed
    FROM living JOIN claims ON claims.village = living.village AND speaker = name
    WHERE claims.day <= living.day AND coalesce(ended > living.day, true)
    GROUP BY ALL
),
judged AS (
    SELECT living.village, living.day, name, bool_or(species = 'werewolf') AS accused
    FROM living JOIN events ON events.village = living.village AND events.target = name
    WHERE kind = 'divined' AND events.day <= living.day
    GROUP BY ALL
),
classed AS (
    SELECT
        living.*,
        CASE
            WHEN claimed IN ('seer', 'medium') THEN if(role = claimed, 'real_', 'fake_') || claimed
            WHEN claimed = 'bodyguard' THEN 'bodyguard_claim'
            WHEN claimed <> 'villager' THEN 'other_claim'
            WHEN accused THEN 'accused'
            WHEN NOT accused THEN 'cleared'
            ELSE 'grey'
        END AS victim,
        1 / count(*) OVER (PARTITION BY village, day) AS lot
    FROM living
    LEFT JOIN claiming USING (village, day, name)
    LEFT JOIN judged USING (village, day, name)
),
choices AS (
    SELECT population, victim, bool_or(name = target) AS attacked, sum(lot) AS chance
    FROM classed
    GROUP BY population, village, day, victim
)
SELECT population, victim, count(*) FILTER (attacked) AS count, count(*) AS total, round(avg(chance), 6) AS chance
FROM choices
GROUP BY ALL
ORDER BY population, count / total DESC, victim;
