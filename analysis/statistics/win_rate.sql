-- How often does the village win? Games with no known winner are left out of every win rate.
-- A draw is a game that the village did not win.
SELECT population, count(*) FILTER (winner = 'village') AS count, count(*) AS total
FROM games
WHERE winner IS NOT NULL
GROUP BY ALL
ORDER BY ALL;
