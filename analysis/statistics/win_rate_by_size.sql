-- How often does the village win, by the number of players? Gerd counts as one.
SELECT population, size, count(*) FILTER (winner = 'village') AS count, count(*) AS total
FROM games
WHERE winner IS NOT NULL
GROUP BY ALL
ORDER BY ALL;
