-- How common is each day-1 formation (seer claims - medium claims)?
SELECT population, formation, count(*) AS count, (sum(count(*)) OVER (PARTITION BY population))::BIGINT AS total
FROM games JOIN formations USING (village)
GROUP BY population, formation
ORDER BY population, count DESC, formation;
