-- What is compared of each real game; its twin in Python is Game.outcome. Run 1_games.sql first.
SELECT
    list(role ORDER BY role) AS roles,
    winner, first_vote_day, fitted_games.last_day, formation,
    coalesce(list(seats.last_day) FILTER (role = 'werewolf' AND fate = 'executed'), []) AS wolf_executions,
    arg_min(seats.last_day, seat) FILTER (role = 'seer') AS seer_last_day
FROM fitted_games JOIN formations USING (village) JOIN seats USING (village)
GROUP BY village, winner, first_vote_day, fitted_games.last_day, formation
HAVING NOT bool_or(fate = 'sudden')  -- the engine has no sudden deaths
ORDER BY village;
