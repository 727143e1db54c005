-- n(s,a) and p(a|s) = n(s,a) / Σ n(s,a): equation 1 of Hirata et al. It reads the table `choices` alone.
-- `SET VARIABLE held_out = 0` leaves one of the five folds out.
SELECT
    population, action, situation, choice,
    sum(n::DECIMAL(18, 6))::DOUBLE AS n_sa,  -- decimals add up alike in any order
    n_sa / sum(n_sa) OVER (PARTITION BY population, action, situation) AS probability
FROM choices
WHERE chosen AND fold IS DISTINCT FROM getvariable('held_out')::INTEGER
GROUP BY population, action, situation, choice
ORDER BY population, action, situation, choice;
