-- Which side wins? A draw counts as an outcome of its own.
SELECT population, winner, count(*) AS count, (sum(count(*)) OVER (PARTITION BY population))::BIGINT AS total
FROM games
WHERE winner IS NOT NULL
GROUP BY population, winner
ORDER BY population, count DESC, winner;
