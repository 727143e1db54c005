-- For each action: its observations by basis, those known only to be one of several players, and the
-- held-out log-loss of uniform choice and of the paper's exact match. The paper's counts get one more
-- observation, spread evenly, for otherwise a single unseen choice would make its loss infinite.
-- Run the numbered files first.
WITH by_fold AS (
    SELECT action, situation, choice, fold, sum(n) AS n FROM paper_choices GROUP BY ALL
),
trained AS (
    SELECT action, situation, choice, held_out AS fold, sum(n) AS seen
    FROM by_fold, (SELECT DISTINCT fold AS held_out FROM fitted_games)
    WHERE fold <> held_out
    GROUP BY ALL
),
predicted AS (
    SELECT
        *,
        (coalesce(seen, 0) + by_chance) / (sum(coalesce(seen, 0)) OVER (PARTITION BY action, observation) + 1) AS p
    FROM paper_choices LEFT JOIN trained USING (action, situation, choice, fold)
),
losses AS (
    SELECT
        action, observation, weight,
        -ln(sum(possible * by_chance / players)) AS uniform,
        -ln(sum(possible * p / players)) AS hirata
    FROM predicted GROUP BY ALL
),
sources AS (
    SELECT
        action, observation,
        if(basis = 'reported' AND source IN ('aiwolf', 'simulated'), 'recorded', basis) AS known_as,
        count(*) FILTER (possible) > 1 AS is_partial
    FROM options JOIN fitted_games USING (village) GROUP BY ALL
)
SELECT
    action,
    count(*) FILTER (known_as = 'recorded') AS recorded,
    count(*) FILTER (known_as = 'reported') AS reported,
    count(*) FILTER (known_as = 'inferred') AS inferred,
    count(*) FILTER (is_partial) AS partial,
    sum(weight * uniform) / sum(weight) AS uniform,
    sum(weight * hirata) / sum(weight) AS hirata
FROM losses JOIN sources USING (action, observation)
GROUP BY action;
