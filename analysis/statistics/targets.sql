-- Whom do wolves attack, bodyguards guard and true seers divine? Of the nights on which a kind of player
-- could be picked, those on which one was. `chance` is the rate if the target were drawn by lot.
-- It counts the decisions in `choices` that have one known target: see known_targets.sql.
WITH known AS (
    SELECT observation FROM choices
    WHERE action IN ('attack', 'guard', 'divine') AND chosen
    GROUP BY observation
    HAVING count(*) = 1 AND bool_and(claim <> 'nobody')
),
classed AS (
    SELECT
        population, action, observation, chosen,
        CASE
            WHEN claim IN ('seer', 'medium') THEN if(players.role = claim, 'real_', 'fake_') || claim
            WHEN claim IN ('bodyguard', 'freemason') THEN claim || '_claim'
            WHEN claim NOT IN ('none', 'retracted', 'villager') THEN 'other_claim'
            WHEN werewolf_verdicts > 0 THEN 'accused'
            WHEN human_verdicts > 0 THEN 'cleared'
            ELSE 'grey'
        END AS class,
        1 / count(*) OVER (PARTITION BY observation) AS lot
    FROM choices
    SEMI JOIN known USING (observation)
    JOIN players ON players.village = choices.village AND players.name = target
    WHERE claim <> 'nobody'
),
offered AS (
    SELECT population, action, class, bool_or(chosen) AS picked, sum(lot) AS chance
    FROM classed
    GROUP BY population, action, observation, class
)
SELECT
    population, action, class AS target,
    count(*) FILTER (picked) AS count, count(*) AS total, round(avg(chance), 6) AS chance
FROM offered
GROUP BY ALL
ORDER BY population, action, count / total DESC, target;
