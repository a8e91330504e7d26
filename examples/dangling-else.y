/* The classic conflict: which `if` does an `else` belong to? */
%token IF THEN ELSE PRINT ID
%%
stmt: IF expr THEN stmt
    | IF expr THEN stmt ELSE stmt
    | PRINT expr
    ;

expr: ID
    ;
