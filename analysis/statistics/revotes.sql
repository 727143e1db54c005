-- How often does a tie force a revote? Of the days with recorded votes, those with this many revotes.
WITH days AS (
    SELECT population, max(revote) AS revotes
    FROM actions JOIN games USING (village)
    WHERE kind = 'vote' AND basis = 'recorded'
    GROUP BY population, village, day
)
SELECT population, revotes, count(*) AS count, (sum(count(*)) OVER (PARTITION BY population))::BIGINT AS total
FROM days
GROUP BY population, revotes
ORDER BY population, revotes;
