-- The same choices as Hirata et al. see them: a situation, and a class of target (their Tables 6 and 7).
-- A choice known only to be one of several is shared evenly between them.

CREATE OR REPLACE TEMP TABLE paper_choices AS
WITH classes AS (
    SELECT
        fold, day, action, observation, weight, paper_situation AS situation, paper_choice AS choice,
        if(is_pick, count(*), 1) AS players,
        count(*) FILTER (possible) AS possible
    FROM (SELECT *, option IS NULL AS is_pick FROM options)
    GROUP BY fold, day, action, observation, weight, situation, choice, is_pick
)
SELECT
    *,
    players / sum(players) OVER (PARTITION BY action, observation) AS by_chance,
    weight * possible / sum(possible) OVER (PARTITION BY action, observation) AS n
FROM classes;
