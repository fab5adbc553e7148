;;; The parts of a file's name, as Chez Scheme gives them. A part that is absent is an empty string.

(define-library (schemec script paths)
  (export directory-separator directory-separator? path-absolute?
          path-first path-rest path-parent path-last path-root path-extension)
  (import (schemec syntax))
  (begin
    (define (directory-separator) #\/)

    (define (directory-separator? char)
      (%check (%char? char) "a character")
      (%eq? char #\/))

    (define (starts-with? path char)
      (and (%fx< 0 (%string-length path)) (%eq? (%string-ref path 0) char)))

    (define (path-absolute? path) (or (starts-with? path #\/) (starts-with? path #\~)))

    (define (before path end) (%substring path 0 end))
    (define (from path start) (%substring path start (%string-length path)))

    ;; These names are always those of folders, so they have no last part or extension.
    (define (folder-name? name) (or (%equal? name ".") (%equal? name "..")))

    ;; Gives the index of the last `char`, or else #f.
    (define (last-index path char)
      (let search ((index (%fx- (%string-length path) 1)))
        (cond ((%fx< index 0) #f)
              ((%eq? (%string-ref path index) char) index)
              (else (search (%fx- index 1))))))

    (define (first-separator path)
      (let search ((index 0))
        (cond ((%eq? index (%string-length path)) #f)
              ((%eq? (%string-ref path index) #\/) index)
              (else (search (%fx+ index 1))))))

    ;; Gives the index just past a run of separators that goes on from `index`.
    (define (past-separators path index)
      (if (and (%fx< index (%string-length path)) (%eq? (%string-ref path index) #\/))
          (past-separators path (%fx+ index 1))
          index))

    (define (run-start path index)
      (if (and (%fx< 0 index) (%eq? (%string-ref path (%fx- index 1)) #\/))
          (run-start path (%fx- index 1))
          index))

    (define (lone-folder? path) (or (folder-name? path) (starts-with? path #\~)))

    ;; The `separator` is the index of one, or #f if the path has none.
    (define (folder-part path separator)
      (cond (separator (let ((end (run-start path separator))) (before path (if (%eq? end 0) 1 end))))
            ((lone-folder? path) path)
            (else "")))

    (define (file-part path separator)
      (cond (separator (from path (past-separators path separator)))
            ((lone-folder? path) "")
            (else path)))

    (define (path-first path) (folder-part path (first-separator path)))
    (define (path-rest path) (file-part path (first-separator path)))
    (define (path-parent path) (folder-part path (last-index path #\/)))
    (define (path-last path) (file-part path (last-index path #\/)))

    (define (extension-dot path)
      (let ((name (path-last path)))
        (and (%not (folder-name? name)) (last-index name #\.) (last-index path #\.))))

    (define (path-root path) (let ((dot (extension-dot path))) (if dot (before path dot) path)))

    (define (path-extension path)
      (let ((dot (extension-dot path))) (if dot (from path (%fx+ dot 1)) "")))))
