-- When does each role claim? Of the villages that have the role, those in which one of its players
-- first makes this claim on this day. Day 1 includes AIWolf's day 0, day 5 stands for 5 or later,
-- and no day for never.
WITH present AS (
    SELECT DISTINCT population, village, role
    FROM games JOIN players USING (village)
    WHERE talk_read AND role IS NOT NULL
),
firsts AS (
    SELECT claims.village, players.role, claims.role AS claimed, least(greatest(min(day), 1), 5) AS day
    FROM claims JOIN players ON players.village = claims.village AND name = speaker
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
    days.day,
    count(*) FILTER (firsts.day IS NOT DISTINCT FROM days.day) AS count,
    count(*) AS total
FROM pairs
JOIN present USING (population, role)
LEFT JOIN firsts USING (village, role, claimed)
CROSS JOIN (VALUES (1), (2), (3), (4), (5), (NULL)) AS days (day)
GROUP BY ALL
ORDER BY ALL;
