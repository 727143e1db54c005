-- Which system messages did the readers not know? Each wording once, with where it first occurs.
SELECT
    text,
    count(*) AS times,
    count(DISTINCT village) AS villages,
    first(village ORDER BY village, seq) AS village,
    first(day ORDER BY village, seq) AS day
FROM notices
GROUP BY text
ORDER BY times DESC, text;
