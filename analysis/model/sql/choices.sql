-- The last step of `make_choices`: weigh the observations that choices.py has replayed.
-- A guard is reported more often after a night without a death, and a foiled attack is known only then. The
-- known ones of such nights are weighted so that they have the share that these nights really have.
CREATE OR REPLACE TEMP TABLE choices AS
WITH known AS (
    SELECT population, action, is_quiet, sum(nights) FILTER (is_known) / sum(nights) AS share
    FROM seen_nights GROUP BY ALL
),
corrections AS (
    SELECT population, action, true AS after_quiet_night, deadly.share / quiet.share AS factor
    FROM (FROM known WHERE is_quiet) AS quiet JOIN (FROM known WHERE NOT is_quiet) AS deadly USING (population, action)
),
weighted AS (
    SELECT population, fold, seen_options.* REPLACE (weight * coalesce(factor, 1) AS weight)
    FROM seen_options
    JOIN usable_games USING (village)
    LEFT JOIN corrections USING (population, action, after_quiet_night)
),
shares AS (SELECT observation, count(*) FILTER (chosen) AS sharing FROM weighted GROUP BY ALL)
SELECT
    village, population, fold, observation, day, kind, action, chooser, option, target, chosen,
    if(chosen, weight / sharing, 0) AS n, weight, basis,
    coalesce(situation, '') AS situation, coalesce(living_situation, '') AS living_situation, choice,
    nullif(regexp_extract(choice, '_h(\d+)w', 1), '')::INTEGER AS human_verdicts,
    nullif(regexp_extract(choice, '_h\d+w(\d+)', 1), '')::INTEGER AS werewolf_verdicts,
    * EXCLUDE (
        village, population, fold, observation, day, kind, action, chooser, option, target, chosen,
        weight, basis, situation, living_situation, choice, after_quiet_night, sharing
    )
FROM weighted JOIN shares USING (observation);

DROP VIEW seen_options;
DROP TABLE seen_nights;
