-- How often does the village win with each cast? A cast is written as `simulate --cast` takes it.
WITH dealt AS (
    SELECT village, role, count(*) AS players FROM players GROUP BY ALL
),
casts AS (
    SELECT
        village,
        string_agg(role || '=' || players, ',' ORDER BY list_position(
            ['villager', 'seer', 'medium', 'bodyguard', 'freemason', 'possessed', 'werewolf', 'hamster'], role
        ), role) AS "cast"
    FROM dealt
    GROUP BY village
    HAVING count(role) = count(*)
)
SELECT population, "cast", count(*) FILTER (winner = 'village') AS count, count(*) AS total
FROM games JOIN casts USING (village)
WHERE winner IS NOT NULL
GROUP BY ALL
ORDER BY population, total DESC, "cast";
