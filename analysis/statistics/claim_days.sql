-- When does each role claim? Of the villages that have the role, those in which one of its players
-- first makes this claim on this day. There are rows for five days from the first with talk, which is day 2
-- on the live sites. Day 1 includes AIWolf's day 0, the fifth day stands for any later one too, and no day
-- for never. A role that only the dummy holds is not in the village.
WITH present AS (
    SELECT DISTINCT population, village, role, if(rules = 'live', 2, 1) AS first_day
    FROM games JOIN players USING (village) LEFT JOIN (SELECT source, rules FROM source_traits) USING (source)
    WHERE talk_read AND role IS NOT NULL AND NOT (players.last_day < first_vote_day AND fate = 'attacked')
),
firsts AS (
    SELECT claims.village, players.role, claims.role AS claimed, min(day) AS day
    FROM all_claims AS claims JOIN players ON players.village = claims.village AND name = speaker
    WHERE claims.role IS NOT NULL
    GROUP BY claims.village, players.role, claims.role
),
pairs AS (
    SELECT DISTINCT population, role, claimed FROM present JOIN firsts USING (village, role)
)
SELECT
    population,
    role,
    claimed,
    first_day + step AS day,
    count(*) FILTER (
        if(firsts.day IS NULL, step IS NULL, step = least(greatest(firsts.day - first_day, 0), 4))
    ) AS count,
    count(*) AS total
FROM pairs
JOIN present USING (population, role)
LEFT JOIN firsts USING (village, role, claimed)
CROSS JOIN (VALUES (0), (1), (2), (3), (4), (NULL)) AS days (step)
GROUP BY ALL
ORDER BY ALL;
