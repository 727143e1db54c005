-- How often does the village win, by who is behind the day-1 claims? See behind_formations.sql.
SELECT population, seers, mediums, count(*) FILTER (winner = 'village') AS count, count(*) AS total
FROM games JOIN formations USING (village)
WHERE winner IS NOT NULL AND formation <> '0-0' AND NOT contains(seers || mediums, '?')
GROUP BY ALL
ORDER BY population, total DESC, seers, mediums;
