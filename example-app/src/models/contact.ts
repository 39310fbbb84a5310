import type { CreationOptional, InferAttributes, InferCreationAttributes } from 'sequelize';
import { Column, DataType, Model, Table } from 'sequelize-typescript';

export const STATUSES = ['active', 'lapsed', 'unsubscribed'] as const;

@Table({ tableName: 'contacts' })
export class Contact extends Model<InferAttributes<Contact>, InferCreationAttributes<Contact>> {
  declare id: CreationOptional<number>;

  @Column({ type: DataType.STRING, allowNull: false })
  declare email: string;

  @Column({ type: DataType.JSON, allowNull: false })
  declare fields: { status: string; country: string; orders: number };
}
