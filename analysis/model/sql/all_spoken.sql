-- For each day, the number of the post with which the last player joined the public talk.
SELECT village, day, max(first_post)
FROM (SELECT village, day, min(post_no) AS first_post FROM posts WHERE post_no IS NOT NULL AND channel = 'public' GROUP BY village, day, speaker)
GROUP BY village, day;
