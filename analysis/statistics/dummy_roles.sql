-- Which role does the dummy hold? On the live sites it may be any human one, which the village then lacks.
SELECT population, role, count(*) AS count, (sum(count(*)) OVER (PARTITION BY population))::BIGINT AS total
FROM games JOIN players USING (village) JOIN role_traits USING (role)
WHERE players.last_day < first_vote_day AND fate = 'attacked' AND side <> 'hamster'
GROUP BY population, role
ORDER BY population, count DESC, role;
