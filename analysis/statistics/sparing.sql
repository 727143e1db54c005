-- Do werewolves spare each other (ライン), or turn on each other (身内切り)? Of the suspicions, words of trust,
-- wishes for the execution and votes of each side, those aimed at a werewolf. A speaker's last wish, and
-- last opinion of each player, count once a day.
-- By chance, the target is drawn by lot among the other living players.
WITH aimed AS (
    SELECT village, day, speaker, target, if(lean > 0, 'suspicion', 'trust') AS act FROM held_opinions WHERE since = day
    UNION
    SELECT village, day, speaker, arg_max(target, seq), 'request' FROM events WHERE kind = 'call_execute' GROUP BY ALL
    UNION
    SELECT village, day, actor, target, if(basis = 'recorded', 'ballot', 'declared_vote')
    FROM actions WHERE kind = 'vote' AND revote = 0
),
seats AS (
    SELECT
        *, (role = 'werewolf')::INTEGER AS wolf,
        (sum(wolf) OVER today - wolf) / greatest(count(*) OVER today - 1, 1) AS lot
    FROM player_days
    WINDOW today AS (PARTITION BY village, day)
)
SELECT
    speakers.population, act, if(speakers.wolf = 1, 'werewolf', 'village') AS speakers, aimed.village,
    sum(targets.wolf) AS count, count(*) AS total, sum(speakers.lot) AS expected
FROM aimed
JOIN seats AS speakers ON (speakers.village, speakers.day, speakers.name) = (aimed.village, aimed.day, speaker)
JOIN seats AS targets ON (targets.village, targets.day, targets.name) = (aimed.village, aimed.day, target)
JOIN role_traits ON role_traits.role = speakers.role
WHERE speaker <> target AND speakers.lot > 0 AND (speakers.wolf = 1 OR side = 'village')
GROUP BY ALL;
