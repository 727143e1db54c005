-- The counts that `ask` answers from: by day, and by the claimants who live. It reads the table `choices` alone.
-- `SET VARIABLE held_out = 0` leaves one of the five folds out.
SELECT population, action, day, living_situation, choice, sum(n::DECIMAL(18, 6))::DOUBLE AS n_on_day
FROM choices
WHERE chosen AND fold IS DISTINCT FROM getvariable('held_out')::INTEGER
GROUP BY ALL
ORDER BY ALL;
