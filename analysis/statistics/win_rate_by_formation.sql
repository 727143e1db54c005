-- How often does the village win after each day-1 formation (seer claims - medium claims)?
SELECT population, formation, count(*) FILTER (winner = 'village') AS count, count(*) AS total
FROM games JOIN formations USING (village)
WHERE winner IS NOT NULL
GROUP BY ALL
ORDER BY population, total DESC, formation;
