-- How does the game end for each role? `attacked` is anybody found dead in the morning. The dummy, who is
-- killed before the first vote, is left out: see dummy_roles.sql.
SELECT
    population, role, fate, count(*) AS count,
    (sum(count(*)) OVER (PARTITION BY population, role))::BIGINT AS total
FROM games JOIN players USING (village) JOIN role_traits USING (role)
WHERE NOT (players.last_day < first_vote_day AND fate = 'attacked' AND side <> 'hamster')
GROUP BY population, role, fate
ORDER BY population, role, fate;
