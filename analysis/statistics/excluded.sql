-- Which villages stay out of all statistics, and why?
SELECT village, problem AS reason FROM villages WHERE problem IS NOT NULL ORDER BY village;
