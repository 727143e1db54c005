-- For each action: its observations by basis, those known only to be one of several players, and the
-- held-out log-loss of uniform choice and of the paper's exact match. It reads the table `choices` alone.
-- The paper's counts get one more observation, spread evenly, for otherwise a single unseen choice would make
-- its loss infinite. `SET VARIABLE living_only = true` scores situations that leave dead claimants out.
WITH classes AS (
    SELECT
        population, fold, action, observation, weight, basis, choice,
        if(getvariable('living_only')::BOOLEAN, living_situation, situation) AS seen_as,
        if(bool_and(option IS NULL), count(*), 1) AS players,
        count(*) FILTER (chosen) AS possible,
        sum(n) AS n
    FROM choices GROUP BY ALL
),
by_fold AS (SELECT population, action, seen_as, choice, fold, sum(n) AS n FROM classes GROUP BY ALL),
trained AS (
    SELECT population, action, seen_as, choice, held_out AS fold, sum(n) AS seen
    FROM by_fold, range(5) AS folds (held_out)
    WHERE fold <> held_out
    GROUP BY ALL
),
sums AS (
    SELECT
        population, action, observation, weight, basis,
        sum(players) AS offered, sum(possible) AS possible, sum(coalesce(seen, 0)) AS seen_in_all,
        sum(possible * coalesce(seen, 0) / players) AS seen_as_chosen
    FROM classes LEFT JOIN trained USING (population, action, seen_as, choice, fold)
    GROUP BY ALL
)
SELECT
    population, action,
    count(*) FILTER (basis = 'recorded') AS recorded,
    count(*) FILTER (basis = 'reported') AS reported,
    count(*) FILTER (basis = 'inferred') AS inferred,
    count(*) FILTER (possible > 1) AS partial,
    sum(weight * ln(offered / possible)) / sum(weight) AS uniform,
    sum(weight * ln((seen_in_all + 1) / (seen_as_chosen + possible / offered))) / sum(weight) AS hirata
FROM sums
GROUP BY ALL
ORDER BY ALL;
