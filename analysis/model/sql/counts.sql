-- n(s,a) and p(a|s) = n(s,a) / Σ n(s,a), equation 1 of Hirata et al., with n also split by day.
-- Run the numbered files first. `SET VARIABLE held_out = 0` leaves one of the five folds out.
SELECT
    action, day, situation, choice,
    sum(n::DECIMAL(18, 6))::DOUBLE AS n_on_day,  -- decimals add up alike in any order
    sum(n_on_day) OVER (PARTITION BY action, situation, choice)
        / sum(n_on_day) OVER (PARTITION BY action, situation) AS probability
FROM paper_choices
WHERE n > 0 AND fold IS DISTINCT FROM getvariable('held_out')
GROUP BY action, day, situation, choice
ORDER BY action, day, situation, choice;
