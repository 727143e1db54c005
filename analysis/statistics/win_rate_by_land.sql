-- How often does the village win in each land? For programs, the land is the contest.
SELECT population, collection AS land, count(*) FILTER (winner = 'village') AS count, count(*) AS total
FROM games
WHERE winner IS NOT NULL
GROUP BY ALL
ORDER BY ALL;
