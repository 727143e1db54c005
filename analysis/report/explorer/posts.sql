-- Some public posts of $villages. $numbers has a text such as '[3, 14]' for each village.
WITH wanted AS (
    SELECT village, unnest(numbers::INTEGER[]) AS post_no
    FROM (SELECT unnest($villages) AS village, unnest($numbers) AS numbers)
)
SELECT village, post_no, day, speaker, channel, text, turn
FROM posts SEMI JOIN wanted USING (village, post_no)
WHERE village BETWEEN $first AND $last AND channel = 'public'
ORDER BY seq;
