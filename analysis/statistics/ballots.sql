-- Whose votes hit werewolves? Of each role's recorded votes in the first ballot of a day, those for a
-- werewolf. `chance` is the rate if the voter drew lots among the others who voted.
WITH votes AS (
    SELECT
        population, voter.role, voted.role = 'werewolf' AS hit,
        (count(*) FILTER (voter.role = 'werewolf') OVER ballot - (voter.role = 'werewolf')::INTEGER)
            / greatest(count(*) OVER ballot - 1, 1) AS chance
    FROM actions
    JOIN games USING (village)
    JOIN players AS voter ON voter.village = actions.village AND voter.name = actor
    JOIN players AS voted ON voted.village = actions.village AND voted.name = target
    WHERE kind = 'vote' AND basis = 'recorded' AND revote = 0 AND voter.role IS NOT NULL AND voted.role IS NOT NULL
    WINDOW ballot AS (PARTITION BY actions.village, day)
)
SELECT population, role, count(*) FILTER (hit) AS count, count(*) AS total, round(avg(chance), 6) AS chance
FROM votes
GROUP BY ALL
ORDER BY population, total DESC, role;
